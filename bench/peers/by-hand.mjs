// Stock Fastify, and then the conversion that its handler would have to do.
import { createStockCompiler } from '../support/stock.mjs'
import { orderSchemas } from '../workloads/order-model.mjs'
import { readUkDate, toBankPayment, toCardPayment } from './conversions.mjs'

const parseAndValidate = createStockCompiler()(orderSchemas.stockSchema)

function trimName(sent) {
  const name = sent.trim()
  if (name === '') throw new Error('a name must not be blank')
  return name
}

function convertPayment(sent) {
  return sent.kind === 'card'
    ? toCardPayment({ kind: sent.kind, holder: trimName(sent.holder), last4: sent.last4.trim() })
    : toBankPayment({ kind: sent.kind, sortCode: sent.sortCode.trim(), account: sent.account.trim() })
}

export function parse(bytes) {
  const orders = parseAndValidate(bytes)
  for (const order of orders) {
    order.firstName = trimName(order.firstName)
    order.lastName = trimName(order.lastName)
    order.placed = readUkDate(order.placed)
    if (order.placed === undefined) throw new Error('placed must be a UK date')
    order.payment = convertPayment(order.payment)
    for (const line of order.lines) line.sku = line.sku.trim()
    if (order.note !== undefined) order.note = order.note.trim()
  }
  return orders
}
