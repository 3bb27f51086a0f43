import swagger from '@fastify/swagger'
import Fastify from 'fastify'
import bindingPlugin, { type BindingOptions, type BindingTypeProvider, swaggerTransform } from 'fastify-binding'
import { type Author, Bank, Card, Money, type Options, options, pence } from './fixtures.js'
import { same } from './same.js'

const day = { $id: 'Day', type: 'string', format: 'date' } as const
const app = Fastify().withTypeProvider<BindingTypeProvider<Options, [typeof day]>>()

// Options are accepted however they are declared
app.register(bindingPlugin)
app.register(bindingPlugin, options)
const frozen = {
  converters: [pence],
  types: { Payment: { discriminator: 'kind', variants: { card: Card, bank: { class: Bank, schema: day } } } },
  dates: { as: 'string' },
  blank: 'null',
} as const
app.register(bindingPlugin, frozen)
const checked = {
  dates: false,
  types: {
    Money: { create: (fields: { pounds: number }, context) => new Money(Number(context.raw ?? fields.pounds)) },
  },
  providers: { ip: (request) => request.ip },
} satisfies BindingOptions
app.register(bindingPlugin, checked)
app.register(swagger, { openapi: {}, transform: swaggerTransform })

// @ts-expect-error no such option
app.register(bindingPlugin, { trimm: true })
// @ts-expect-error no such value
app.register(bindingPlugin, { blank: 'drop' })
// @ts-expect-error a mapping is not a name
app.register(bindingPlugin, { types: { Card: 'Card' } })

app.post(
  '/:author',
  {
    schema: {
      params: {
        type: 'object',
        required: ['author'],
        properties: { author: { type: 'integer', format: 'author-id' } },
      },
      querystring: { type: 'object', properties: { since: { $ref: 'Day#' } } },
      headers: {
        type: 'object',
        required: ['X-Id'],
        properties: { 'X-Id': { type: 'integer', 'x-convert': 'bigint' } },
      },
      body: {
        type: 'object',
        additionalProperties: false,
        required: ['payment', 'price'],
        properties: { payment: { 'x-type': 'Payment' }, price: { type: 'string', format: 'pounds' } },
      },
    },
  },
  ({ params, query, headers, body }) => {
    same<typeof params.author, Author>()
    same<typeof query.since, Date | undefined>()
    same<(typeof headers)['x-id'], bigint>()
    same<typeof body, { payment: Card | Bank; price: number }>()
    // @ts-expect-error only a card has one
    body.payment.last4
  },
)

app.post('/bare', (request) => {
  same<typeof request.body, unknown>()
})

app.post(
  '/media-types',
  {
    schema: {
      body: { content: { 'application/json': { schema: day }, 'text/plain': { schema: { type: 'number' } } } },
    },
  },
  (request) => {
    same<typeof request.body, Date | number>()
  },
)

Fastify()
  .withTypeProvider<BindingTypeProvider<typeof checked, { references: [typeof day] }>>()
  .post('/', { schema: { body: { $ref: 'Day#' } } }, (request) => {
    same<typeof request.body, string>()
  })

// A response takes dates, large integers and instances, and needs no default
const receipt = {
  type: 'object',
  required: ['on'],
  properties: {
    on: { $ref: 'Day#' },
    id: { type: 'integer', format: 'int64' },
    size: { type: 'integer', default: 1 },
    cards: { type: 'array', items: { type: 'object', properties: { last4: { type: 'string' } } } },
  },
} as const
app.get('/receipt', { schema: { response: { 200: receipt } } }, async (_request, reply) => {
  reply.send({ on: '2025-04-03' })
  // @ts-expect-error a number is no date
  reply.send({ on: 3 })
  // @ts-expect-error `on` is required
  reply.send({})
  return { on: new Date(), id: 1n, cards: [new Card()] as const }
})

// Route overrides
app.get('/stock', { config: { binding: false } }, () => '')
app.get('/loose', { config: { binding: { trim: false, converters: [pence] } } }, () => '')
// @ts-expect-error only `false` turns binding off
app.get('/on', { config: { binding: true } }, () => '')
// @ts-expect-error no such value
app.get('/wrong', { config: { binding: { unknownKeys: 'keep' } } }, () => '')
