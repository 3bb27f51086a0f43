import swagger from '@fastify/swagger'
import swaggerUi from '@fastify/swagger-ui'
import Fastify from 'fastify'
import bindingPlugin, { defineConverter, swaggerTransform } from 'fastify-binding'
import { BankPayment, CardPayment, Line, Order } from './model.mjs'
import * as schemas from './schemas.mjs'

const pence = defineConverter({
  name: 'pence',
  format: 'pounds',
  convert: (text, context) =>
    /^\d{1,7}\.\d\d$/.test(text) ? Number(text.replace('.', '')) : context.fail('must be an amount such as 12.50'),
})

const types = {
  Order,
  Line,
  Payment: {
    discriminator: 'kind',
    variants: {
      card: { class: CardPayment, schema: schemas.card },
      bank: { class: BankPayment, schema: schemas.bank },
    },
  },
}

function receiptFor(order, id) {
  return {
    id,
    customer: order.customer,
    email: order.email,
    placed: order.placed.toISOString().slice(0, 10),
    deliverAt: order.deliverAt,
    gift: order.gift,
    paidBy: order.payment.describe(),
    skus: order.lines.map((line) => line.sku),
    totalPence: order.total,
  }
}

async function serveDocs(app) {
  await app.register(swagger, {
    openapi: { info: { title: 'Orders', version: '1.0.0' } },
    transform: swaggerTransform,
    refResolver: { buildLocalReference: (schema) => schema.$id },
  })
  await app.register(swaggerUi, { routePrefix: '/docs' })
  app.get('/', { schema: { hide: true } }, (_request, reply) => reply.redirect('/docs'))
}

/** The orders API. It keeps what its handler is given in `orders`, and with `docs` serves Swagger UI at /docs. */
export async function buildApp({ orders = [], docs = false, logger = false } = {}) {
  const app = Fastify({ logger })
  await app.register(bindingPlugin, { converters: [pence], types })
  if (docs) await serveDocs(app)
  for (const schema of [schemas.order, schemas.line, schemas.payment, schemas.receipt]) app.addSchema(schema)
  const receipt = { $ref: 'Receipt#' }

  app.post(
    '/orders',
    { schema: { summary: 'Place an order', body: { $ref: 'Order#' }, response: { 201: receipt } } },
    async (request, reply) => {
      const id = orders.push(request.body)
      return reply.code(201).send(receiptFor(request.body, id))
    },
  )

  app.get(
    '/orders',
    {
      schema: {
        summary: 'List orders',
        querystring: schemas.search,
        response: { 200: { type: 'array', items: receipt } },
      },
    },
    async ({ query: { since } }) =>
      orders.flatMap((order, index) => (since && order.placed < since ? [] : receiptFor(order, index + 1))),
  )

  app.get(
    '/orders/:id',
    { schema: { summary: 'Show an order', params: schemas.orderId, response: { 200: receipt } } },
    async ({ params: { id } }, reply) => (orders[id - 1] ? receiptFor(orders[id - 1], id) : reply.callNotFound()),
  )

  return app
}
