import { daysInMonth, epochDay, isInYearRange, MILLISECONDS_PER_DAY, SECONDS_PER_DAY, weekdayOf } from './calendar.js'
import { type DateSettings, DEFAULT_TIME_ZONE } from './settings.js'
import type { Written } from './written.js'
import { type Disambiguation, type Zone, zoneNamed } from './zone.js'

/** Why a date of the right shape is refused. */
export type Fault =
  | 'twoDigitYear'
  | 'yearRange'
  | 'noSuchMonth'
  | 'noSuchDay'
  | 'wrongWeekday'
  | 'noSuchHour'
  | 'noSuchMinute'
  | 'noSuchSecond'
  | 'noSuchOffset'
  | 'timeOnDay'
  | 'skipped'
  | 'repeated'

/** Holds every rule on which dates exist and what instant they mean, however they were written. */
export class Resolver {
  private readonly twoDigitYearMax: number | undefined
  private readonly dst: Disambiguation
  /** A `date` has none. */
  private readonly zone: Zone | undefined

  constructor(settings: DateSettings) {
    this.twoDigitYearMax = settings.twoDigitYearMax
    this.dst = settings.dst ?? 'reject'
    this.zone = settings.format === 'date' ? undefined : zoneNamed(settings.timeZone ?? DEFAULT_TIME_ZONE)
  }

  /** Milliseconds since the epoch, or the fault. */
  resolve(written: Written): number | Fault {
    const { month, day } = written
    const year = this.fullYear(written)
    if (year === undefined) return 'twoDigitYear'
    if (year === 0) return 'yearRange'
    if (month < 1 || month > 12) return 'noSuchMonth'
    if (day < 1 || day > daysInMonth(year, month)) return 'noSuchDay'
    const days = epochDay(year, month, day)
    if (written.weekday !== undefined && written.weekday !== weekdayOf(days)) return 'wrongWeekday'

    const secondOfDay = secondOfDayOf(written)
    if (typeof secondOfDay === 'string') return secondOfDay
    if (written.hasImpossibleOffset) return 'noSuchOffset'
    if (this.zone === undefined) {
      const isMidnight = secondOfDay === 0 && written.millisecond === 0 && !written.hasFinerFraction
      return isMidnight ? days * MILLISECONDS_PER_DAY : 'timeOnDay'
    }

    const wall = days * SECONDS_PER_DAY + secondOfDay
    const seconds =
      written.offset === undefined
        ? this.zone.instantOf(wall, written.hasTime ? this.dst : 'first')
        : wall - written.offset * 60
    if (typeof seconds === 'string') return seconds
    const instant = seconds * 1000 + written.millisecond
    return isInYearRange(instant) ? instant : 'yearRange'
  }

  /** The same for a `Date`'s own instant. */
  resolveInstant(instant: number): number | Fault {
    if (!isInYearRange(instant)) return 'yearRange'
    return this.zone === undefined && instant % MILLISECONDS_PER_DAY !== 0 ? 'timeOnDay' : instant
  }

  private fullYear({ year, hasTwoDigitYear }: Written): number | undefined {
    if (!hasTwoDigitYear) return year
    const last = this.twoDigitYearMax
    return last === undefined ? undefined : last - ((last - year) % 100)
  }
}

function secondOfDayOf({ hour, meridiem, minute, second }: Written): number | Fault {
  if (meridiem === undefined ? hour > 23 : hour < 1 || hour > 12) return 'noSuchHour'
  if (minute > 59) return 'noSuchMinute'
  if (second > 59) return 'noSuchSecond'
  const hourOfDay = meridiem === undefined ? hour : (hour % 12) + (meridiem === 'pm' ? 12 : 0)
  return hourOfDay * 3600 + minute * 60 + second
}
