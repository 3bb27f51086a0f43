import type { Bound, JsonSchema } from 'fastify-binding'
import { same } from './same.js'

type Text = { type: 'string' }
type Day = { type: 'string'; format: 'date' }

// Scalars
same<Bound<Text>, string>()
same<Bound<{ type: 'integer' }>, number>()
same<Bound<{ type: ['number', 'boolean', 'null'] }>, number | boolean | null>()
same<Bound<{ type: 'string'; nullable: true }>, string | null>()
same<Bound<{ type: 'string'; enum: ['a', 'b'] }>, 'a' | 'b'>()
same<Bound<{ enum: readonly ['a', 1, null] }>, 'a' | 1 | null>()
same<Bound<{ const: 7 }>, 7>()

// Schemas that say nothing, or whose literals are lost
same<Bound<true>, unknown>()
same<Bound<false>, never>()
same<Bound<{ description: 'anything' }>, unknown>()
same<Bound<undefined>, unknown>()
same<Bound<JsonSchema>, unknown>()
same<Bound<{ type: string; properties: { a: { type: string } } }>, unknown>()

// Objects
const order = {
  type: 'object',
  required: ['id'],
  additionalProperties: false,
  properties: {
    id: { type: 'integer' },
    note: { type: 'string' },
    size: { type: 'integer', default: 10 },
    page: { $ref: '#/definitions/Page' },
  },
  definitions: { Page: { type: 'integer', default: 1 } },
} as const
same<Bound<typeof order>, { id: number; note?: string; size: number; page: number }>()
same<Bound<{ type: 'object'; properties: { a: Text } }>, { [key: string]: unknown; a?: string }>()
same<Bound<{ type: 'object' }>, { [key: string]: unknown }>()
same<Bound<{ type: 'object'; additionalProperties: Record<never, never> }>, { [key: string]: unknown }>()
same<Bound<{ type: 'object'; additionalProperties: Day }>, { [key: string]: Date }>()
same<Bound<{ type: 'object'; patternProperties: { '^d': Day; '^t': Text } }>, { [key: string]: Date | string }>()

// Lists and tuples
same<Bound<{ type: 'array' }>, unknown[]>()
same<Bound<{ type: 'array'; items: { type: 'array'; items: Day } }>, Date[][]>()
same<Bound<{ type: 'array'; items: readonly [Day, Text]; minItems: 2; additionalItems: false }>, [Date, string]>()
same<Bound<{ type: 'array'; prefixItems: [Day, Text]; minItems: 1; items: false }>, [Date] | [Date, string]>()
same<Bound<{ type: 'array'; prefixItems: [Text]; minItems: 1; items: Day }>, [string] | [string, ...Date[]]>()

// Unions and inheritance
same<Bound<{ anyOf: [Day, { type: 'integer' }, { type: 'null' }] }>, Date | number | null>()
same<Bound<{ allOf: [Day, { minLength: 1 }] }>, Date>()
same<Bound<{ allOf: [{ type: ['string', 'number'] }, { type: 'integer' }] }>, number>()
same<
  Bound<{
    type: 'object'
    unevaluatedProperties: false
    allOf: [{ properties: { a: Text } }, { properties: { a: { format: 'date' }; b: Text }; required: ['a'] }]
  }>,
  { a: Date; b?: string }
>()
same<
  Bound<{
    type: 'object'
    unevaluatedProperties: false
    required: ['kind']
    properties: { kind: Text }
    oneOf: [{ properties: { kind: { const: 'a' }; on: Day } }, { properties: { kind: { const: 'b' } } }]
  }>,
  { kind: 'a'; on?: Date } | { kind: 'b' }
>()

// Depth
type Wrap<Schema> = { type: 'object'; required: ['a']; properties: { a: { type: 'array'; items: Schema } } }
type WrapFour<Schema> = Wrap<Wrap<Wrap<Wrap<Schema>>>>
declare const deep: Bound<WrapFour<WrapFour<WrapFour<Day>>>>
const innermost = deep.a[0].a[0].a[0].a[0].a[0].a[0].a[0].a[0].a[0].a[0].a[0].a[0]
same<typeof innermost, Date>()
