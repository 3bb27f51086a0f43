import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { Temporal } from '@js-temporal/polyfill'
import t from 'tap'
import { createDateConverter } from '../../dist/converters/dates/index.js'
import { settingsFor } from './dates-kit.mjs'

const ZONES = [
  'Europe/London',
  'America/New_York',
  'Australia/Lord_Howe',
  'America/Sao_Paulo',
  'Pacific/Apia',
  'Asia/Kolkata',
]

const shortcutIn = (timeZone, dst) => createDateConverter(settingsFor('date-time', { timeZone, dst })).shortcut

/** The wall times on both sides of both edges of each clock change from 1847 to 2040. */
function* wallsAroundChanges(timeZone) {
  let change = Temporal.PlainDate.from('1847-01-02').toZonedDateTime(timeZone).getTimeZoneTransition('next')
  for (; change !== null && change.year < 2040; change = change.getTimeZoneTransition('next')) {
    const byNewClock = change.toPlainDateTime()
    const lastByOldClock = change.subtract({ seconds: 1 }).toPlainDateTime()
    yield [lastByOldClock, lastByOldClock.add({ seconds: 1 }), byNewClock.subtract({ seconds: 1 }), byNewClock]
  }
}

for (const timeZone of ZONES) {
  t.test(`${timeZone} agrees with Temporal`, async (t) => {
    const [reject, earlier, later] = ['reject', 'earlier', 'later'].map((dst) => shortcutIn(timeZone, dst))
    const wrong = []
    let compared = 0
    const compare = (shortcut, value, expected) => {
      compared++
      if (shortcut(value.toString())?.getTime() !== expected) wrong.push(value.toString())
    }
    for (const walls of wallsAroundChanges(timeZone)) {
      for (const day of new Set(walls.map((wall) => wall.toPlainDate().toString()))) {
        compare(reject, day, Temporal.PlainDate.from(day).toZonedDateTime(timeZone).epochMilliseconds)
      }
      for (const wall of walls) {
        const [first, last] = ['earlier', 'later'].map(
          (disambiguation) => wall.toZonedDateTime(timeZone, { disambiguation }).epochMilliseconds,
        )
        compare(earlier, wall, first)
        compare(later, wall, last)
        compare(reject, wall, first === last ? first : undefined)
      }
    }
    for (let year = 2; year < 10_000; year += 97) {
      const wall = new Temporal.PlainDateTime(year, 1 + (year % 12), 1 + (year % 28), year % 24)
      compare(later, wall, wall.toZonedDateTime(timeZone, { disambiguation: 'later' }).epochMilliseconds)
    }
    t.same(wrong, [])
    t.ok(compared > 130, 'clock changes were found')
  })
}

t.test('Intl is asked little, and the cache is bounded', async (t) => {
  const { prototype } = Intl.DateTimeFormat
  const original = Object.getOwnPropertyDescriptor(prototype, 'format')
  let calls = 0
  Object.defineProperty(prototype, 'format', {
    configurable: true,
    get() {
      calls++
      return original.get.call(this)
    },
  })
  t.teardown(() => Object.defineProperty(prototype, 'format', original))
  const shortcut = shortcutIn('Europe/Paris')
  const callsFor = (count, textOf) => {
    calls = 0
    for (let index = 0; index < count; index++) shortcut(textOf(index))
    return calls
  }
  const minuteFrom = (start) => (index) => new Date(Date.parse(start) + index * 60_000).toISOString().slice(0, 16)

  t.ok(callsFor(10_000, minuteFrom('2025-07-01')) <= 10, 'a week of minutes')
  t.ok(callsFor(10_000, minuteFrom('2025-03-27')) <= 60, 'a week of minutes around a change')
  t.equal(callsFor(10_000, minuteFrom('2025-03-27')), 0, 'the same week again')
  t.ok(callsFor(5000, (index) => `28/03/${3000 + index} 02:30`) <= 5000 * 6, 'new years, near changes')
  t.ok(
    callsFor(40_000, (index) => `1/${5 + (index % 5)}/${1000 + Math.floor(index / 5)}`) <= 80_000,
    'more days than the cache holds',
  )
  t.equal(callsFor(1, minuteFrom('2025-07-01')), 2, 'old entries are dropped')
})

t.test("the server's zone and locale do not matter", async (t) => {
  const script = fileURLToPath(new URL('./dates-sample.mjs', import.meta.url))
  for (const [TZ, LC_ALL, serverOffset] of [
    ['UTC', 'C', 0],
    ['America/Los_Angeles', 'tr_TR.UTF-8', 420],
    ['Pacific/Kiritimati', 'ar_EG.UTF-8', -840],
  ]) {
    const output = execFileSync(process.execPath, [script], { env: { ...process.env, TZ, LC_ALL } })
    t.same(JSON.parse(output), {
      serverOffset,
      bound: [
        '2025-04-03',
        '2025-07-02T23:00:00.000Z',
        '2025-07-03T13:30:00.000Z',
        '2025-01-03T14:30:00.000Z',
        '2025-07-03T13:30:00.000Z',
      ],
    })
  }
})
