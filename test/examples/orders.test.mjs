import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { Validator } from '@seriousme/openapi-schema-validator'
import t from 'tap'
import { buildApp } from '../../examples/orders/app.mjs'
import { BankPayment, CardPayment, Line, Order } from '../../examples/orders/model.mjs'
import { untidyOrder, wrongOrder } from '../../examples/orders/samples.mjs'
import { instance } from '../support/app.mjs'
import { examplePath, runExample } from './run-example.mjs'

const receipt = {
  id: 1,
  customer: 'Example Café',
  email: 'orders@example.com',
  placed: '2025-04-03',
  deliverAt: '2025-04-07T13:30:00.000Z',
  gift: false,
  paidBy: 'card ending 4242',
  skus: ['TEA-1', 'MUG-7'],
  totalPence: 2120,
}
const faults = [
  'body/customer must NOT have fewer than 1 characters',
  'body/placed must be a date such as 31/12/2025 or 2025-12-31: there is no such day in that month',
  'body/payment/kind must be one of "card", "bank"',
  'body/lines/0/quantity must be integer',
  'body/lines/0/price must be an amount such as 12.50',
].join(', ')

async function start(t) {
  const orders = []
  const app = await buildApp({ orders })
  t.teardown(() => app.close())
  const post = (body, type = 'application/json') =>
    app.inject().post('/orders').headers({ 'content-type': type }).body(body)
  return { orders, post, get: (url) => app.inject(url) }
}

t.test('an untidy order reaches the handler as a finished model', async (t) => {
  const { orders, post } = await start(t)
  const response = await post(untidyOrder)
  t.strictSame([response.statusCode, response.json()], [201, receipt])
  t.strictSame(orders, [
    instance(Order, {
      customer: 'Example Café',
      email: 'orders@example.com',
      placed: new Date('2025-04-03T00:00:00Z'),
      deliverAt: new Date('2025-04-07T13:30:00Z'),
      gift: false,
      payment: instance(CardPayment, { kind: 'card', last4: '4242' }),
      lines: [
        instance(Line, { sku: 'TEA-1', quantity: 2, price: 435 }),
        instance(Line, { sku: 'MUG-7', quantity: 1, price: 1250 }),
      ],
    }),
  ])
})

t.test('a wrong order is told every fault, and is not kept', async (t) => {
  const { orders, post } = await start(t)
  const response = await post(wrongOrder)
  t.strictSame([response.statusCode, response.json().message, orders], [400, faults, []])
})

t.test('each kind of payment has its own class and fields', async (t) => {
  const { orders, post } = await start(t)
  const paid = await post({ ...untidyOrder, payment: { kind: 'bank', sortCode: '00-00-00', last4: '4242' } })
  t.equal(paid.json().paidBy, 'transfer from sort code 00-00-00')
  t.strictSame(orders[0].payment, instance(BankPayment, { kind: 'bank', sortCode: '00-00-00' }))
  const unpaid = await post({ ...untidyOrder, payment: { kind: 'bank', last4: '4242' } })
  t.equal(unpaid.json().message, "body/payment must have required property 'sortCode'")
})

t.test('an order saved in another way binds the same, or is told the cause', async (t) => {
  const { post } = await start(t)
  const text = JSON.stringify(untidyOrder, null, 2).replaceAll('\n', '\r\n')
  const answerTo = async (body, type) => (await post(body, type)).json()
  const western = Buffer.from(text, 'latin1')
  t.strictSame(await answerTo(`\ufeff${text}`), receipt)
  t.strictSame(await answerTo(Buffer.from(`\ufeff${text}`, 'utf16le')), { ...receipt, id: 2 })
  t.strictSame(await answerTo(western, 'application/json; charset=windows-1252'), { ...receipt, id: 3 })
  t.match(await answerTo(western), { statusCode: 400, message: /must be valid UTF-8/ })
  t.match(await answerTo(`// An order\n${text}`), { statusCode: 400, message: /no comments/ })
  t.match(await answerTo(''), { statusCode: 400, message: /empty/ })
  const fenced = await answerTo(['```json', text, '```'].join('\n'))
  t.match(fenced, { statusCode: 400, message: /line 1, column 1/ })
  t.notMatch(fenced.message, /quotes/)
})

t.test('orders are found by id and by day', async (t) => {
  const { post, get } = await start(t)
  await post(untidyOrder)
  await post({ ...untidyOrder, placed: '04/04/2025' })
  const idsAt = async (url) => (await get(url)).json().map(({ id }) => id)
  t.strictSame((await get('/orders/1')).json(), receipt)
  t.equal((await get('/orders/3')).statusCode, 404)
  t.equal((await get('/orders/first')).json().message, 'params/id must be integer')
  t.strictSame(await idsAt('/orders?since=4 April 2025'), [2])
  t.strictSame(await idsAt('/orders?since='), [1, 2])
})

t.test('the demo shows both orders and exits', async (t) => {
  const [untidy, wrong] = (await runExample('orders/demo.mjs')).split('2. A wrong order')
  t.match(untidy, "The handler got:\nOrder {\n  customer: 'Example Café',")
  t.match(untidy, 'placed: 2025-04-03T00:00:00.000Z')
  t.match(untidy, "payment: CardPayment { kind: 'card', last4: '4242' }")
  t.match(untidy, /The client was told 201:[^}]+totalPence: 2120/)
  t.match(wrong, 'The handler did not run.\n\nThe client was told 400:')
  t.match(wrong, faults)
})

t.test('the server serves Swagger UI, and a valid document whose example binds', async (t) => {
  const server = spawn(process.execPath, [examplePath('orders/server.mjs')], {
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  t.teardown(() => server.kill())
  const [line] = await once(createInterface(server.stdout), 'line')
  const [, address] = /^Swagger UI is at (http:\/\/127\.0\.0\.1:\d+)\/docs$/.exec(line)
  t.match(await (await fetch(address)).text(), '<div id="swagger-ui">')

  const document = await (await fetch(`${address}/docs/json`)).json()
  t.strictSame(await new Validator().validate(structuredClone(document)), { valid: true })
  t.notMatch(JSON.stringify(document), '"x-')
  const { OrderInput, PaymentInput } = document.components.schemas
  t.strictSame(Object.keys(PaymentInput.discriminator.mapping), ['card', 'bank'])

  const response = await fetch(`${address}/orders`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(OrderInput.example),
  })
  t.strictSame(await response.json(), receipt)
})
