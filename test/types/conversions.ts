import { type BinderOptions, type Bound, defineConverter } from 'fastify-binding'
import { type Author, link, type Options, pence } from './fixtures.js'
import { same } from './same.js'

type Day = { type: 'string'; format: 'date' }

// Dates
same<Bound<Day>, Date>()
same<Bound<{ type: ['string', 'null']; format: 'date-time' }>, Date | null>()
same<Bound<{ type: 'string'; format: 'time' }>, string>()
same<Bound<Day, { dates: false }>, string>()
same<Bound<Day, { dates: { as: 'string' } }>, string>()
same<Bound<Day, { dates: { order: 'mdy' } }>, Date>()
same<Bound<Day, BinderOptions>, Date>()

// Built-ins
same<Bound<{ type: 'integer'; 'x-convert': 'bigint' }>, bigint>()
same<Bound<{ type: 'integer'; nullable: true; 'x-convert': 'bigint' }>, bigint | null>()
same<Bound<{ type: 'number'; 'x-convert': readonly ['ukNumber', 'decimal'] }>, string>()
same<Bound<{ enum: ['a']; 'x-convert': 'lowercase' }>, 'a'>()
same<Bound<Day & { 'x-convert': 'uppercase' }>, Date>()
same<Bound<{ 'x-convert': 'ukNumber'; allOf: [{ type: 'integer'; 'x-convert': 'bigint' }] }>, bigint>()
same<Bound<Day & { 'x-convert': 'ukDate' }, { dates: false }>, Date>()
same<Bound<Day, { converters: [{ name: 'ukDate'; convert(text: string): number }] }>, number>()

// Custom converters, by format and by name
same<Bound<{ type: 'string'; format: 'pounds' }, Options>, number>()
same<Bound<{ type: 'string'; format: 'iri' }, Options>, URL>()
same<Bound<{ type: 'string'; format: 'email' }, Options>, string>()
same<Bound<{ type: 'string'; 'x-convert': ['squeeze', 'link', 'pence'] }, Options>, URL>()
same<Bound<{ type: 'string'; format: 'pounds'; 'x-convert': 'link' }, Options>, URL>()
same<Bound<{ anyOf: [{ type: 'string' }, { type: 'null' }]; 'x-convert': 'link' }, Options>, URL | null>()
same<Bound<{ type: 'string'; 'x-convert': 'registeredByTheRoute' }, Options>, unknown>()

// A converter comes before the dates, replaces the built-in of its name, and the first of a format wins
const epochDay = defineConverter({ name: 'bigint', format: ['date', 'pounds'], convert: () => true })
const ordered = { converters: [pence, epochDay, link] } as const
same<Bound<Day, typeof ordered>, boolean>()
same<Bound<{ type: 'integer'; 'x-convert': 'bigint' }, typeof ordered>, boolean>()
same<Bound<{ type: 'string'; format: 'pounds' }, typeof ordered>, number>()

// Loading
type AuthorId = { type: ['integer', 'null']; 'x-convert': 'author' }
same<Bound<AuthorId, Options>, Author | null>()
same<Bound<AuthorId, Options, false>, number | null>()
same<Bound<{ type: 'array'; items: { type: 'integer'; format: 'author-id' } }, Options>, Author[]>()

// A provider's value is not converted
same<Bound<Day & { 'x-from': 'provider:user' }, Options>, Author>()
same<Bound<Day & { 'x-from': 'query:day' }, Options>, Date>()

// `x-convert: false` holds below its node
same<
  Bound<
    {
      type: 'object'
      'x-convert': false
      additionalProperties: false
      properties: { on: Day; price: { type: 'string'; format: 'pounds' }; card: { type: 'object'; 'x-type': 'Card' } }
    },
    Options
  >,
  { on?: string; price?: string; card?: { [key: string]: unknown } }
>()

// @ts-expect-error a converter has a name
defineConverter({ convert: () => 1 })
// @ts-expect-error `load` is async
defineConverter({ name: 'record', load: () => 1 })
