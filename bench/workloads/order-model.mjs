import { definition, listOf, objectOf } from './json.mjs'

export class CardPayment {}
export class BankPayment {}

export const orderOptions = { types: { CardPayment, BankPayment } }

const text = { type: 'string' }
const name = { type: 'string', minLength: 1, maxLength: 60 }
const payments = [definition('CardPayment'), definition('BankPayment')]

function describeOrders({ placed, payment, price = { type: 'number', minimum: 0 } }) {
  const line = objectOf({ sku: text, quantity: { type: 'integer', minimum: 1, maximum: 999 }, price })
  const required = {
    id: { type: 'integer', minimum: 1 },
    firstName: name,
    lastName: name,
    placed,
    gift: { type: 'boolean' },
    payment,
    lines: listOf(line),
  }
  return {
    ...listOf(objectOf({ ...required, note: text }, Object.keys(required))),
    definitions: {
      CardPayment: objectOf({ kind: { const: 'card' }, holder: name, last4: text }),
      BankPayment: objectOf({ kind: { const: 'bank' }, sortCode: text, account: text }),
    },
  }
}

const boundFields = {
  placed: { type: 'string', format: 'date' },
  payment: { oneOf: payments, discriminator: { propertyName: 'kind' } },
}
// Stock Fastify knows neither UK dates nor `discriminator`.
const stockFields = { placed: text, payment: { oneOf: payments } }

export const orderSchemas = { schema: describeOrders(boundFields), stockSchema: describeOrders(stockFields) }

export const poundsOrderSchemas = {
  schema: describeOrders({ ...boundFields, price: { type: 'string', format: 'pounds' } }),
  stockSchema: describeOrders({ ...stockFields, price: text }),
}

export const penceConverter = {
  name: 'pence',
  format: 'pounds',
  convert: (pounds, context) =>
    /^\d+\.\d\d$/.test(pounds) ? Number(pounds.replace('.', '')) : context.fail('must be an amount such as 12.50'),
}
