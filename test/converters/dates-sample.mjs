// Prints what some dates bind to, for a parent that varies the server's zone and locale.
import { joinDateParts } from '../../dist/converters/dates/index.js'
import { context, day, moment, settingsFor } from './dates-kit.mjs'

console.log(
  JSON.stringify({
    serverOffset: new Date('2025-07-03').getTimezoneOffset(),
    bound: [
      day()('THURSDAY 3 APRIL 2025'),
      moment()('03/07/2025'),
      moment()('2025-07-03T14:30'),
      moment({ pattern: 'yyyyMMddHHmm' })('202501031430'),
      joinDateParts({ day: 3, month: 7, year: 2025, hour: 14, minute: 30 }, settingsFor('date-time'), context),
    ],
  }),
)
