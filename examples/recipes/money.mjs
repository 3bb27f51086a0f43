// Money as decimal.js values, built from the digits that were sent and never from a double.
import Decimal from 'decimal.js'
import Fastify from 'fastify'
import bindingPlugin, { defineConverter } from 'fastify-binding'

const money = defineConverter({
  name: 'money',
  format: 'money',
  convert: (value, context) => new Decimal(context.raw ?? value),
})

const body = {
  type: 'array',
  items: { type: 'number', format: 'money', minimum: 0, multipleOf: 0.01, 'x-convert': 'ukNumber' },
}

const app = Fastify()
await app.register(bindingPlugin, { converters: [money] })
app.post('/total', { schema: { body } }, async (request) =>
  request.body.reduce((sum, amount) => sum.plus(amount), new Decimal(0)).toFixed(2),
)

for (const payload of ['[0.10, 0.20, "£1,234.50"]', '[90071992547409.93]', '[1.005]']) {
  const response = await app.inject().post('/total').headers({ 'content-type': 'application/json' }).body(payload)
  console.log(response.statusCode, response.body)
}
