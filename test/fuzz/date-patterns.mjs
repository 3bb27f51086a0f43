import assert from 'node:assert/strict'
import {
  binderFor,
  checkDate,
  DATE_PIECES,
  hourOf,
  indexIn,
  MONTHS,
  millisecondOf,
  offsetOf,
  padded,
  randomParts,
  WEEKDAYS,
} from './date-parts.mjs'
import { attempt, REFUSED } from './outcome.mjs'

const TEXTS_PER_PATTERN = 40
const SEPARATORS = [[' '], ['/'], ['.'], [':'], [', '], ['_'], ['年'], ['"'], ['\\'], ["''", "'"], [" 'at' ", ' at ']]
const PATTERN_PIECES = [..."dMyHhmsSaEXZTq'' /1\n😀", 'yy', 'MMM']

/** Each token's part, its expression, and how it is written. */
const TOKENS = {
  yyyy: ['year', '\\d{4}', ({ year }) => padded(year, 4)],
  MMM: ['month', '[a-z]{3,4}', ({ month }) => MONTHS[month - 1].slice(0, 3)],
  MMMM: ['month', '[a-z]+', ({ month }) => MONTHS[month - 1]],
  EEE: ['weekday', '[a-z]{3,5}', ({ weekday }) => WEEKDAYS[weekday].slice(0, 3)],
  EEEE: ['weekday', '[a-z]+', ({ weekday }) => WEEKDAYS[weekday]],
  h: ['hour', '\\d\\d?', ({ hour }) => hour % 12 || 12],
  hh: ['hour', '\\d\\d', ({ hour }) => padded(hour % 12 || 12)],
  a: ['meridiem', '[ap]\\.?m\\.??', ({ hour }) => (hour < 12 ? 'am' : 'PM')],
  SS: ['fraction', '\\d\\d', ({ day }) => padded(day)],
  SSSS: ['fraction', '\\d{4}', ({ year }) => padded(year, 4)],
  X: ['offset', 'z|[-+ ]\\d\\d(?:\\d\\d)?', ({ day }) => ['Z', '+02', '-0330'][day % 3]],
  XX: ['offset', 'z|[-+ ]\\d{4}', ({ day }) => ['Z', '+0545'][day % 2]],
  XXX: ['offset', 'z|[-+ ]\\d\\d:\\d\\d', ({ day }) => ['Z', '-11:00'][day % 2]],
}
for (const [letter, part] of Object.entries({ d: 'day', M: 'month', H: 'hour', m: 'minute', s: 'second' })) {
  TOKENS[letter] = [part, '\\d\\d?', (parts) => parts[part]]
  TOKENS[letter + letter] = [part, '\\d\\d', (parts) => padded(parts[part])]
}

function partsOf({ year, month, day, weekday, hour, minute = 0, second = 0, fraction, meridiem, offset }) {
  return {
    year: Number(year),
    month: /\d/.test(month) ? Number(month) : indexIn(MONTHS, month) + 1,
    day: Number(day),
    weekday: weekday && indexIn(WEEKDAYS, weekday),
    hour: hour && hourOf(Number(hour), meridiem),
    minute: Number(minute),
    second: Number(second),
    millisecond: millisecondOf(fraction),
    offset: offsetOf(offset),
  }
}

function randomPattern({ int, pick, chance, shuffled }) {
  const day = shuffled([
    pick(['d', 'dd']),
    pick(['M', 'MM', 'MMM', 'MMMM']),
    'yyyy',
    ...(chance(0.2) ? [pick(['EEE', 'EEEE'])] : []),
  ])
  const time = [pick(['H', 'HH', 'h', 'hh']), pick(['m', 'mm']), pick(['s', 'ss']), pick(['SS', 'SSSS'])].slice(
    0,
    int(0, 4),
  )
  if (time[0]?.startsWith('h')) time.push('a')
  if (time.length > 0 && chance(0.5)) time.push(pick(['X', 'XX', 'XXX']))
  const tokens = shuffled([day, time]).flat()
  const steps = tokens.map((token, index) => {
    const mayTouch = /^(dd|MM|yyyy|HH|hh|mm|ss)$/.test(token)
    const [source, text = source] = index === tokens.length - 1 || (mayTouch && chance(0.3)) ? [''] : pick(SEPARATORS)
    const [part, expression, write] = TOKENS[token]
    const literal = text.replace(/[.\\]/, '\\$&').replaceAll(' ', '\\s+')
    return {
      source: token + source,
      expression: `(?<${part}>${expression})${literal}`,
      write: (parts) => write(parts) + text,
    }
  })
  const expression = new RegExp(`^${steps.map((step) => step.expression).join('')}$`, 'i')
  return {
    source: steps.map((step) => step.source).join(''),
    format: time.length > 0 || chance(0.3) ? 'date-time' : 'date',
    write: (parts) => steps.map((step) => step.write(parts)).join(''),
    read: (text) => partsOf(expression.exec(text).groups),
  }
}

/** A damaged pattern stops start-up, or else it reads the example that its own message gives. */
function checkDamagedPattern({ format, source }) {
  let binder
  try {
    binder = binderFor({ format, 'x-date-format': source })
  } catch (error) {
    assert.match(String(error), /^SetupError: .*x-date-format/s)
    return 'stopped start-up'
  }
  const bind = (at) => binder.bind({ at }).at
  const [, example] = /, such as (.*)$/s.exec(attempt(bind, '?').message)
  const { model } = attempt(bind, example)
  // Trimming takes the white space from the ends of a text, so a pattern that has some there reads nothing.
  if (model === REFUSED && example !== example.trim()) return 'refused'
  assert.match(model.toISOString(), /^2025-12-3[01]/)
  return 'bound'
}

export function datePatterns(random) {
  let count = 0
  let pattern
  let binder
  return {
    generate() {
      if (count++ % TEXTS_PER_PATTERN === 0) {
        pattern = randomPattern(random)
        binder = undefined
      }
      const { format, source, write, read } = pattern
      if (random.chance(0.05)) return { format, source: random.damage(source, PATTERN_PIECES) }
      const text = write(randomParts(random))
      return random.chance(0.5)
        ? { format, source, text, parts: read(text) }
        : { format, source, text: random.damage(text, DATE_PIECES) }
    },
    check(input) {
      if (input.text === undefined) return checkDamagedPattern(input)
      binder ??= binderFor({ format: input.format, 'x-date-format': input.source })
      return checkDate(binder, input, pattern.read)
    },
  }
}
