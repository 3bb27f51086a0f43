export const COURSES = { pottery: 'Pottery', welding: 'Welding', baking: 'Bread baking' }
export const MOST_ATTENDEES = 6

export class Booking {}

export class CardPayment {
  describe() {
    return `By card, in the name of ${this.holder}`
  }
}

export class InvoicePayment {
  describe() {
    return `By invoice, against order ${this.orderNumber}`
  }
}

const name = { type: 'string', maxLength: 80 }

export const bookingSchema = {
  type: 'object',
  'x-type': 'Booking',
  required: ['name', 'email', 'course', 'startsOn', 'attendees', 'payment'],
  properties: {
    name,
    email: { type: 'string', format: 'email' },
    course: { type: 'string', enum: Object.keys(COURSES) },
    startsOn: {
      type: 'string',
      format: 'date',
      'x-from': { day: 'start-day', month: 'start-month', year: 'start-year' },
    },
    attendees: {
      type: 'array',
      maxItems: MOST_ATTENDEES,
      items: {
        type: 'object',
        required: ['name', 'age'],
        properties: { name, age: { type: 'integer', minimum: 16, maximum: 120 } },
      },
    },
    payment: { type: 'object', 'x-type': 'Payment', properties: { method: { type: 'string' } } },
    // A checkbox that is not ticked sends nothing.
    reminder: { type: 'boolean', default: false },
  },
}

export const types = {
  Booking,
  Payment: {
    discriminator: 'method',
    variants: {
      card: { class: CardPayment, schema: { required: ['holder'], properties: { holder: name } } },
      invoice: {
        class: InvoicePayment,
        schema: { required: ['orderNumber'], properties: { orderNumber: { type: 'string', maxLength: 20 } } },
      },
    },
  },
}
