import { MERIDIEMS, ZONE_OFFSETS } from './names.js'
import { takeGap } from './read-day.js'
import {
  CAPITAL_T,
  COLON,
  COMMA,
  DOT,
  HYPHEN,
  isDigit,
  NO_NUMBER,
  PLUS,
  type Scanner,
  SMALL_T,
  SPACE,
} from './scanner.js'
import type { Written } from './written.js'

const LARGEST_OFFSET = 23 * 60 + 59
/** No zone lies further east, so larger digits after a space are not an offset that lost its plus. */
const LARGEST_UNSIGNED_OFFSET = 14 * 60

/** Reads what follows a day: a time, and perhaps its offset. */
export function readTime(scanner: Scanner, written: Written): boolean {
  const mark = scanner.peek()
  const isIso = mark === CAPITAL_T || mark === SMALL_T
  if (isIso) scanner.position++
  else if (!takeGap(scanner) || !takeOptionalAt(scanner)) return false

  written.hasTime = true
  written.hour = scanner.takeNumber(1, 2)
  if (written.hour === NO_NUMBER) return false

  // In ISO 8601, T14.30 is a fraction of an hour.
  const separator = !isIso && scanner.peek() === DOT ? DOT : COLON
  const hasMinutes = scanner.take(separator)
  if (hasMinutes) written.minute = scanner.takeNumber(2, 2)
  const hasSeconds = hasMinutes && scanner.take(separator)
  if (hasSeconds) written.second = scanner.takeNumber(2, 2)
  if (written.minute === NO_NUMBER || written.second === NO_NUMBER) return false

  if (hasSeconds && (scanner.take(DOT) || (isIso && scanner.take(COMMA)))) {
    if (!readFraction(scanner, written, 1, scanner.text.length)) return false
  }
  if (scanner.atEnd()) return hasMinutes
  return readTimeEnding(scanner, written, isIso || hasSeconds) && (hasMinutes || written.meridiem !== undefined)
}

/** Reads `fewest` to `most` digits of a fraction of a second. */
export function readFraction(scanner: Scanner, written: Written, fewest: number, most: number): boolean {
  let places = 0
  for (; places < most && isDigit(scanner.peek()); places++) addFractionDigit(written, scanner.takeNumber(1, 1), places)
  return places >= fewest
}

/** Records one digit of a fraction of a second. Tenths are at place 0. */
export function addFractionDigit(written: Written, digit: number, place: number): void {
  if (place < 3) written.millisecond += digit * (place === 0 ? 100 : place === 1 ? 10 : 1)
  else if (digit !== 0) written.hasFinerFraction = true
}

/**
 * Records an offset, or gives false when its digits were missing, which readers mark by a negative number.
 * `sign` is `PLUS`, `HYPHEN`, or the `SPACE` that a URL makes of a plus.
 */
export function setOffset(written: Written, sign: number, hours: number, minutes: number): boolean {
  const size = hours * 60 + minutes
  written.offset = sign === HYPHEN ? 0 - size : size
  written.hasImpossibleOffset = minutes > 59 || size > (sign === SPACE ? LARGEST_UNSIGNED_OFFSET : LARGEST_OFFSET)
  return hours >= 0 && minutes >= 0
}

function takeOptionalAt(scanner: Scanner): boolean {
  return isDigit(scanner.peek()) || (scanner.takeWord('at') && scanner.takeSpaces())
}

/** Reads am or pm, an offset, or both. */
function readTimeEnding(scanner: Scanner, written: Written, cannotBeSeconds: boolean): boolean {
  scanner.takeSpaces()
  written.meridiem = scanner.takeName(MERIDIEMS)
  if (written.meridiem !== undefined && scanner.atEnd()) return true
  scanner.takeSpaces()
  written.offset = scanner.takeName(ZONE_OFFSETS)
  if (written.offset !== undefined) return true

  const isSigned = scanner.take(PLUS) || scanner.take(HYPHEN)
  const sign = scanner.previous()
  if (!isSigned && sign !== SPACE) return false
  const hours = scanner.takeNumber(2, 2)
  const hasMinutes = scanner.take(COLON) || !scanner.atEnd()
  // The 12 of "14:30 12" could as well be seconds.
  if (!isSigned && !hasMinutes && !cannotBeSeconds) return false
  const minutes = hasMinutes ? scanner.takeNumber(2, 2) : 0
  return setOffset(written, sign, hours, minutes)
}
