import { MERIDIEMS, ZONE_OFFSETS } from './names.js'
import { takeGap } from './read-day.js'
import {
  CAPITAL_T,
  CAPITAL_Z,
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

  const start = scanner.position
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
  written.isRfc3339 &&= mark === CAPITAL_T && scanner.position - start === 'hh:mm:ss'.length

  if (hasSeconds && (scanner.take(DOT) || (isIso && scanner.take(COMMA)))) {
    written.isRfc3339 &&= scanner.previous() === DOT
    if (!readFraction(scanner, written, 1, scanner.text.length)) return false
  }
  if (scanner.atEnd()) {
    written.isRfc3339 = false
    return hasMinutes
  }
  return readTimeEnding(scanner, written, isIso || hasSeconds) && (hasMinutes || written.meridiem !== undefined)
}

/** Reads `fewest` to `most` digits of a fraction of a second. */
export function readFraction(scanner: Scanner, written: Written, fewest: number, most: number): boolean {
  let digits = 0
  for (; digits < most; digits++) {
    const digit = scanner.takeNumber(1, 1)
    if (digit === NO_NUMBER) break
    if (digits < 3) written.millisecond += digit * (digits === 0 ? 100 : digits === 1 ? 10 : 1)
    else if (digit !== 0) written.hasFinerFraction = true
  }
  return digits >= fewest
}

/** Records an offset. Its `sign` is `PLUS`, `HYPHEN`, or the `SPACE` that a URL makes of a plus. */
export function setOffset(written: Written, sign: number, hours: number, minutes: number): boolean {
  const size = hours * 60 + minutes
  written.offset = sign === HYPHEN ? 0 - size : size
  written.hasImpossibleOffset = minutes > 59 || size > (sign === SPACE ? LARGEST_UNSIGNED_OFFSET : LARGEST_OFFSET)
  return hours !== NO_NUMBER && minutes !== NO_NUMBER
}

function takeOptionalAt(scanner: Scanner): boolean {
  return isDigit(scanner.peek()) || (scanner.takeWord('at') && scanner.takeSpaces())
}

/** Reads am or pm, an offset, or both. */
function readTimeEnding(scanner: Scanner, written: Written, cannotBeSeconds: boolean): boolean {
  if (scanner.take(CAPITAL_Z)) {
    written.offset = 0
    return true
  }
  const start = scanner.position
  const next = scanner.peek()
  if (next !== PLUS && next !== HYPHEN) {
    written.isRfc3339 = false
    scanner.takeSpaces()
    written.meridiem = scanner.takeName(MERIDIEMS)
    if (written.meridiem !== undefined && scanner.atEnd()) return true
    scanner.takeSpaces()
    written.offset = scanner.takeName(ZONE_OFFSETS)
    if (written.offset !== undefined) return true
  }

  const isSigned = scanner.take(PLUS) || scanner.take(HYPHEN)
  const sign = scanner.previous()
  if (!isSigned && sign !== SPACE) return false
  const hours = scanner.takeNumber(2, 2)
  const hasMinutes = scanner.take(COLON) || !scanner.atEnd()
  // The 12 of "14:30 12" could as well be seconds.
  if (!isSigned && !hasMinutes && !cannotBeSeconds) return false
  const minutes = hasMinutes ? scanner.takeNumber(2, 2) : 0
  written.isRfc3339 &&= scanner.position - start === '+hh:mm'.length
  return setOffset(written, sign, hours, minutes)
}
