import type { Context } from '../contract.js'
import { trimText } from '../trim.js'
import { refusalMessage } from './messages.js'
import { MONTHS } from './names.js'
import { readYear } from './read-day.js'
import { Resolver } from './resolver.js'
import { DOT, NO_NUMBER, Scanner } from './scanner.js'
import type { DateSettings } from './settings.js'
import { nothingWritten, type Written } from './written.js'

const EXPECTED = {
  day: 'a day from 1 to 31',
  month: 'a month from 1 to 12, or its name',
  year: 'a year of four digits, such as 2025',
  hour: 'an hour from 0 to 23',
  minute: 'a minute from 0 to 59',
} as const

type Part = keyof typeof EXPECTED

/**
 * Makes one date of separate form boxes, or gives `undefined` when all are blank.
 * `hour` and `minute` are asked for only where `parts` has their keys.
 */
export function joinDateParts(
  parts: Readonly<Record<string, unknown>>,
  settings: DateSettings,
  context: Context,
): Date | undefined {
  const written = nothingWritten()
  const asked: Part[] = ['day', 'month', 'year']
  written.hasTime = 'hour' in parts || 'minute' in parts
  if (written.hasTime) asked.push('hour')
  if ('minute' in parts) asked.push('minute')

  const texts = new Map<Part, string | undefined>()
  for (const part of asked) {
    const value = parts[part]
    if (typeof value === 'string' && value.length > settings.maxLength) {
      return context.fail(refusalMessage(`a date with ${EXPECTED[part]}`, 'tooLong', settings))
    }
    texts.set(part, textOf(value))
  }
  if (asked.every((part) => texts.get(part) === '')) return undefined

  for (const [part, text] of texts) {
    if (text === undefined || !readPart(part, text, written)) return context.fail(`must include ${EXPECTED[part]}`)
  }
  const instant = new Resolver(settings).resolve(written)
  if (typeof instant === 'number') return new Date(instant)
  return context.fail(refusalMessage(written.hasTime ? 'a real date and time' : 'a real date', instant, settings))
}

/** Empty for a blank box, and `undefined` for a value that no box could hold. */
function textOf(value: unknown): string | undefined {
  if (value === undefined || value === null) return ''
  if (typeof value === 'string') return trimText(value)
  return Number.isInteger(value) ? String(value) : undefined
}

function readPart(part: Part, text: string, written: Written): boolean {
  const scanner = new Scanner(text)
  if (part === 'year') return readYear(scanner, written) && scanner.atEnd()
  const namedMonth = part === 'month' ? scanner.takeName(MONTHS) : undefined
  if (namedMonth !== undefined) scanner.take(DOT)
  written[part] = namedMonth ?? scanner.takeNumber(1, 2)
  return written[part] !== NO_NUMBER && scanner.atEnd()
}
