import Fastify from 'fastify'
import { type BindingOptions, type BindingTypeProvider, type Bound, createBinder } from 'fastify-binding'
import Type, { type StaticDecode } from 'typebox'
import { Card, type Options } from './fixtures.js'
import { same } from './same.js'

const link = Type.Decode(Type.String(), (text) => new URL(text))
const flag = Type.Codec(Type.Integer())
  .Decode((value) => value > 0)
  .Encode(Number)

const page = Type.Object({
  link,
  flag: Type.Optional(flag),
  host: Type.Decode(link, (url) => url.host),
  links: Type.Array(link),
  pair: Type.Tuple([Type.Literal('a'), link]),
  byName: Type.Record(Type.String(), link),
  maybe: Type.Union([link, Type.Null()]),
  colour: Type.Enum(['red', 'green']),
  even: Type.Refine(Type.Integer(), (value) => value % 2 === 0),
  nested: Type.Object({ only: Type.Optional(Type.Boolean()) }),
  anything: Type.Unknown(),
  big: Type.BigInt(),
})
type Page = {
  link: URL
  flag?: boolean
  host: string
  links: URL[]
  pair: ['a', URL]
  byName: { [key: string]: URL }
  maybe: URL | null
  colour: 'red' | 'green'
  even: number
  nested: { only?: boolean }
  anything: unknown
  big: bigint
}
same<Bound<typeof page>, Page>()
declare const bound: Bound<typeof page>
bound satisfies StaticDecode<typeof page>

const both = Type.Intersect([Type.Object({ link }), Type.Object({ flag })])
same<Bound<typeof both>, { link: URL; flag: boolean }>()

const chain = Type.Cyclic({ Link: Type.Object({ link, next: Type.Optional(Type.Ref('Link')) }) }, 'Link')
same<Bound<typeof chain>, { link: URL; next?: unknown }>()

// TypeBox keeps a builder's options out of its types. `Type.With` keeps them in.
const hiddenDay = Type.String({ format: 'date' })
same<Bound<typeof hiddenDay>, string>()
const visible = Type.Object({
  day: Type.With(Type.String(), { format: 'date' }),
  card: Type.With(Type.Object({}), { 'x-type': 'Card' }),
  size: Type.Optional(Type.With(Type.Integer(), { default: 10 })),
  stated: Type.Unsafe<Date>(hiddenDay),
})
same<Bound<typeof visible, Options>, { day: Date; card: Card; size: number; stated: Date }>()

// `x-convert` comes before a codec, and a codec before a format
const named = Type.With(flag, { 'x-convert': 'bigint' })
same<Bound<typeof named>, bigint>()
const formatted = Type.With(link, { format: 'pounds' })
same<Bound<typeof formatted, Options>, URL>()

// The serializer does not encode, so a response has the encoded type
Fastify()
  .withTypeProvider<BindingTypeProvider>()
  .post('/', { schema: { body: page, response: { 200: Type.Object({ link }) } } }, (request, reply) => {
    same<typeof request.body, Page>()
    reply.send({ link: request.body.link.href })
    // @ts-expect-error a URL is not the encoded string
    reply.send({ link: request.body.link })
  })

const parsed = createBinder(page).parse('{}')
same<typeof parsed, Page>()

export const withOwnFields: BindingOptions = { types: { Card: { class: Card, schema: Type.Object({ link }) } } }
