import { type } from 'arktype'
import { readUkDate, toBankPayment, toCardPayment } from './conversions.mjs'

const text = type('string.trim')
const name = text.to('1 <= string <= 60')
const card = type({ kind: "'card'", holder: name, last4: text }).pipe(toCardPayment)
const bank = type({ kind: "'bank'", sortCode: text, account: text }).pipe(toBankPayment)

const orders = type({
  id: 'number.integer >= 1',
  firstName: name,
  lastName: name,
  placed: type('string').pipe((sent, context) => readUkDate(sent) ?? context.error('a UK date')),
  gift: 'boolean',
  payment: card.or(bank),
  lines: type({ sku: text, quantity: '1 <= number.integer <= 999', price: 'number >= 0' }).array(),
  'note?': text,
}).array()

export const parse = (bytes) => orders.assert(JSON.parse(bytes.toString()))
