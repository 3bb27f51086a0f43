import { untidyOrder } from './samples.mjs'

export const order = {
  $id: 'Order',
  type: 'object',
  required: ['customer', 'placed', 'payment', 'lines'],
  properties: {
    customer: { type: 'string', minLength: 1 },
    email: { type: 'string', format: 'email', 'x-convert': 'lowercase' },
    placed: { type: 'string', format: 'date', description: 'ISO or UK, such as 03/04/2025' },
    deliverAt: { type: 'string', format: 'date-time', description: 'London time, unless it has an offset' },
    gift: { type: 'boolean', default: false },
    payment: { $ref: 'Payment#' },
    lines: { type: 'array', minItems: 1, items: { $ref: 'Line#' } },
  },
  example: untidyOrder,
}

export const line = {
  $id: 'Line',
  type: 'object',
  required: ['sku', 'price'],
  properties: {
    sku: { type: 'string', minLength: 1, 'x-convert': 'uppercase' },
    quantity: { type: 'integer', minimum: 1, maximum: 1000, default: 1 },
    price: { type: 'string', format: 'pounds' },
  },
}

/** Abstract: the plugin's `types` option names its variants. */
export const payment = {
  $id: 'Payment',
  type: 'object',
  required: ['kind'],
  properties: { kind: { type: 'string' } },
}

export const card = {
  required: ['last4'],
  properties: { last4: { type: 'string', pattern: '^\\d{4}$' } },
}

export const bank = {
  required: ['sortCode'],
  properties: { sortCode: { type: 'string', pattern: '^\\d\\d-\\d\\d-\\d\\d$' } },
}

export const receipt = {
  $id: 'Receipt',
  type: 'object',
  properties: {
    id: { type: 'integer' },
    customer: { type: 'string' },
    email: { type: 'string' },
    placed: { type: 'string', description: 'The day, as YYYY-MM-DD' },
    deliverAt: { type: 'string', format: 'date-time' },
    gift: { type: 'boolean' },
    paidBy: { type: 'string' },
    skus: { type: 'array', items: { type: 'string' } },
    totalPence: { type: 'integer' },
  },
}

export const orderId = {
  type: 'object',
  required: ['id'],
  properties: { id: { type: 'integer', minimum: 1 } },
}

export const search = {
  type: 'object',
  properties: { since: { type: 'string', format: 'date', description: 'ISO or UK, such as 3 April 2025' } },
}
