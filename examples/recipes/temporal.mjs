// Temporal values in place of Date. The built-in still reads UK spellings, so these converters see only ISO text.
import { Temporal } from '@js-temporal/polyfill'
import Fastify from 'fastify'
import bindingPlugin, { defineConverter } from 'fastify-binding'

const plainDate = defineConverter({
  name: 'plainDate',
  format: 'date',
  convert: (iso) => Temporal.PlainDate.from(iso),
})

const londonTime = defineConverter({
  name: 'londonTime',
  format: 'date-time',
  convert: (iso) => Temporal.Instant.from(iso).toZonedDateTimeISO('Europe/London'),
})

const querystring = {
  type: 'object',
  required: ['issued', 'sent'],
  properties: {
    issued: { type: 'string', format: 'date' },
    sent: { type: 'string', format: 'date-time' },
  },
}

const app = Fastify()
await app.register(bindingPlugin, { converters: [plainDate, londonTime] })
app.get('/reminder', { schema: { querystring } }, async ({ query }) => ({
  due: query.issued.add({ months: 1 }),
  remindAt: query.sent.add({ days: 1 }),
}))

for (const issued of ['31/01/2025', '31/02/2025']) {
  const response = await app.inject().get('/reminder').query({ issued, sent: '29 March 2025 at 9:00 am' })
  console.log(response.statusCode, response.body)
}
