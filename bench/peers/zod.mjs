import * as z from 'zod'
import { readUkDate, toBankPayment, toCardPayment } from './conversions.mjs'

const text = z.string().trim()
const name = text.min(1).max(60)

const order = z.object({
  id: z.int().min(1),
  firstName: name,
  lastName: name,
  placed: z.string().transform(readUkDate).pipe(z.date()),
  gift: z.boolean(),
  payment: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('card'), holder: name, last4: text }).transform(toCardPayment),
    z.object({ kind: z.literal('bank'), sortCode: text, account: text }).transform(toBankPayment),
  ]),
  lines: z.array(z.object({ sku: text, quantity: z.int().min(1).max(999), price: z.number().min(0) })),
  note: text.optional(),
})

// Without `strict`, a schema that cannot be compiled would be timed uncompiled.
const orders = z.compile(z.array(order), { strict: true })

export const parse = (bytes) => orders.parse(JSON.parse(bytes.toString()))
