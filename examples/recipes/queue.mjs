// A queue consumer: the same binding with no server. Messages that cannot bind are set aside, and bugs are thrown.
import { BindingError, createBinder } from 'fastify-binding'

class Shipped {
  describe() {
    return `order ${this.orderId} shipped at ${this.at.toISOString()}`
  }
}

class Cancelled {
  describe() {
    return `order ${this.orderId} cancelled: ${this.reason}`
  }
}

const event = {
  type: 'object',
  'x-type': 'Event',
  required: ['orderId'],
  properties: { orderId: { type: 'integer', 'x-convert': 'bigint' } },
}
const shipped = { required: ['at'], properties: { at: { type: 'string', format: 'date-time' } } }
const cancelled = { required: ['reason'], properties: { reason: { type: 'string' } } }

// Make it once: the schema is planned here.
const binder = createBinder(event, {
  types: {
    Event: {
      discriminator: 'type',
      variants: {
        shipped: { class: Shipped, schema: shipped },
        cancelled: { class: Cancelled, schema: cancelled },
      },
    },
  },
})

const queue = [
  '{"type": "shipped", "orderId": 9007199254740993, "at": "03/07/2025 14:30"}',
  '{"type": "cancelled", "orderId": "8", "reason": " out of stock "}',
  '{"type": "lost", "orderId": 9}',
  '{"type": "shipped", ',
].map((text) => Buffer.from(text))

for (const message of queue) {
  try {
    console.log(binder.parse(message).describe())
  } catch (error) {
    if (!(error instanceof BindingError)) throw error
    console.log(`dead letter: ${error.message}`)
  }
}
