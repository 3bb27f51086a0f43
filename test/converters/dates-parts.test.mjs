import t from 'tap'
import { joinDateParts } from '../../dist/converters/dates/index.js'
import { attempt, context, settingsFor } from './dates-kit.mjs'

const join = (parts, format = 'date', options = {}) =>
  attempt(() => joinDateParts(parts, settingsFor(format, options), context))
const boxes = { day: '1', month: '2', year: '1985' }

t.test('boxes make a day', async (t) => {
  for (const change of [
    {},
    { day: 1, month: 2, year: 1985 },
    { day: ' 01\u200b', month: 'FEB' },
    { month: 'february' },
  ]) {
    t.strictSame(join({ ...boxes, ...change }), new Date('1985-02-01'))
  }
  t.strictSame(join(boxes, 'date', { order: 'mdy', pattern: 'yyyyMMdd' }), new Date('1985-02-01'))
  t.strictSame(join({ ...boxes, year: 85 }, 'date', { twoDigitYearMax: 2049 }), new Date('1985-02-01'))
})

t.test('all blank is absent', async (t) => {
  t.equal(join({}), undefined)
  t.equal(join({ day: '', month: ' ', year: undefined, hour: null, minute: '' }, 'date-time'), undefined)
})

t.test('a fault names its part', async (t) => {
  for (const [change, refused] of [
    [{ day: '' }, /include a day/],
    [{ day: 1.5 }, /include a day/],
    [{ day: -1 }, /include a day/],
    [{ day: ['1'] }, /include a day/],
    [{ day: '30' }, /no such day/],
    [{ day: '1'.padEnd(101) }, /a day.*limits\.dateLength/],
    [{ month: undefined }, /include a month/],
    [{ month: 'Febr' }, /include a month/],
    [{ month: 13 }, /the month is outside/],
    [{ year: '985' }, /include a year/],
    [{ year: '85' }, /two-digit year/],
    [{ year: '0000' }, /the year is outside/],
    [{ hour: '', minute: '' }, /include an hour/],
    [{ minute: '30' }, /include an hour/],
    [{ hour: '14', minute: undefined }, /include a minute/],
    [{ hour: 24 }, /the hour is outside/],
    [{ hour: 14, minute: 60 }, /the minute is past/],
  ]) {
    t.match(join({ ...boxes, ...change }, 'date-time'), { refused }, JSON.stringify(change))
  }
})

t.test('times follow the zone rules', async (t) => {
  const july = { day: 3, month: 7, year: 2025 }
  const skipped = { day: 30, month: 3, year: 2025, hour: 1, minute: 30 }
  t.strictSame(join(july, 'date-time'), new Date('2025-07-02T23:00Z'))
  t.strictSame(join({ ...july, hour: 14 }, 'date-time', { timeZone: 'Asia/Kolkata' }), new Date('2025-07-03T08:30Z'))
  t.strictSame(join({ ...july, hour: 0, minute: 0 }), new Date('2025-07-03'))
  t.match(join({ ...july, hour: 14 }), { refused: /midnight/ })
  t.match(join(skipped, 'date-time'), { refused: /clocks skip/ })
  t.strictSame(join(skipped, 'date-time', { dst: 'later' }), new Date('2025-03-30T01:30Z'))
})
