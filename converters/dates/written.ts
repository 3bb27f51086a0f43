import type { Meridiem } from './names.js'

/** A date as it was written. Readers fill it in; whether it exists is for the resolver to say. */
export interface Written {
  year: number
  hasTwoDigitYear: boolean
  month: number
  day: number
  /** 1 for Monday to 7 for Sunday. */
  weekday: number | undefined
  hasTime: boolean
  hour: number
  meridiem: Meridiem | undefined
  minute: number
  second: number
  millisecond: number
  /** Whether a digit past the milliseconds is not zero. */
  hasFinerFraction: boolean
  /** Minutes east of Greenwich. */
  offset: number | undefined
  hasImpossibleOffset: boolean
  /** Whether the text is a strict RFC 3339 date or date-time. */
  isRfc3339: boolean
}

/** Reads a whole text, or gives `undefined` when it has another shape. */
export type Reader = (text: string) => Written | undefined

export function nothingWritten(): Written {
  return {
    year: 0,
    hasTwoDigitYear: false,
    month: 0,
    day: 0,
    weekday: undefined,
    hasTime: false,
    hour: 0,
    meridiem: undefined,
    minute: 0,
    second: 0,
    millisecond: 0,
    hasFinerFraction: false,
    offset: undefined,
    hasImpossibleOffset: false,
    isRfc3339: false,
  }
}
