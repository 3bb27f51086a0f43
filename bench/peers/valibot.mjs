import * as v from 'valibot'
import { readUkDate, toBankPayment, toCardPayment } from './conversions.mjs'

const text = v.pipe(v.string(), v.trim())
const name = v.pipe(v.string(), v.trim(), v.minLength(1), v.maxLength(60))

const payment = v.pipe(
  v.variant('kind', [
    v.object({ kind: v.literal('card'), holder: name, last4: text }),
    v.object({ kind: v.literal('bank'), sortCode: text, account: text }),
  ]),
  v.transform((fields) => (fields.kind === 'card' ? toCardPayment(fields) : toBankPayment(fields))),
)

const line = v.object({
  sku: text,
  quantity: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(999)),
  price: v.pipe(v.number(), v.minValue(0)),
})

const order = v.object({
  id: v.pipe(v.number(), v.integer(), v.minValue(1)),
  firstName: name,
  lastName: name,
  placed: v.pipe(v.string(), v.transform(readUkDate), v.date()),
  gift: v.boolean(),
  payment,
  lines: v.array(line),
  note: v.optional(text),
})

const parseOrders = v.parser(v.array(order), { abortEarly: true })

export const parse = (bytes) => parseOrders(JSON.parse(bytes.toString()))
