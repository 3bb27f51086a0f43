// A factory that hands the model a service. It may run more than once for a request, so it only builds.
import Fastify from 'fastify'
import bindingPlugin from 'fastify-binding'

class Quote {
  #prices

  constructor(prices, { sku, quantity }) {
    this.#prices = prices
    this.sku = sku
    this.quantity = quantity
    Object.freeze(this)
  }

  get pence() {
    return this.#prices.get(this.sku) * this.quantity
  }
}

function createQuote(fields, context) {
  const { prices } = context.request.server
  return prices.has(fields.sku) ? new Quote(prices, fields) : context.fail('must name a product on the price list')
}

const body = {
  type: 'object',
  'x-type': 'Quote',
  required: ['sku'],
  properties: {
    sku: { type: 'string', 'x-convert': 'uppercase' },
    quantity: { type: 'integer', minimum: 1, default: 1 },
  },
}

const app = Fastify()
app.decorate('prices', new Map([['TEA-1', 435]]))
await app.register(bindingPlugin, { types: { Quote: { create: createQuote } } })
app.post('/quotes', { schema: { body } }, async (request) => ({ pence: request.body.pence }))

for (const sku of [' tea-1 ', 'jam-2']) {
  const response = await app.inject().post('/quotes').body({ sku, quantity: '3' })
  console.log(response.statusCode, response.body)
}
