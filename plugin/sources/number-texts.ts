import { isLongNumber } from '../../converters/exact-number.js'
import { cached, type Fields, ownValue } from '../values.js'
import { scanJson } from './json-scanner.js'

/** How the numbers in a parsed value were written. */
export interface NumberTexts {
  /** False only if every number is one that a double holds. */
  readonly hasLong: boolean
  textOf(value: number, holder: unknown, key: unknown): string | undefined
}

export const NO_NUMBER_TEXTS: NumberTexts = { hasLong: false, textOf: () => undefined }

/** Finds every number for which `isLongNumber` holds, and the odd string too. */
const LONG_NUMBER_IN_JSON = /(?:^|[\s,:[])-?\d(?:[\d.]{15}|[\d.]*[eE][-+]?\d{3})/
/** Each long number matches one of these, which V8 searches for much faster, as it can skip ahead. */
const HINTS: readonly RegExp[] = [new RegExp('[\\d.]'.repeat(16)), /\d[eE][-+\d]\d\d/]

/** Scans the text only when a binder first asks, which for most bodies is never. */
export class JsonNumberTexts implements NumberTexts {
  private foundLong: boolean | undefined
  private readonly byHolder = new Map<unknown, Map<unknown, string>>()
  /** For numbers that a hook or a converter has moved. Null where two were written differently. */
  private byValue: Map<number, string | null> | undefined

  constructor(
    private readonly text: string,
    private readonly root: unknown,
  ) {}

  get hasLong(): boolean {
    this.foundLong ??= HINTS.some((hint: RegExp) => hint.test(this.text)) && LONG_NUMBER_IN_JSON.test(this.text)
    return this.foundLong
  }

  textOf(value: number, holder: unknown, key: unknown): string | undefined {
    const byValue = this.byValue ?? this.scan()
    const text = this.byHolder.get(holder)?.get(key)
    return text !== undefined && Number(text) === value ? text : (byValue.get(value) ?? undefined)
  }

  /** Ties each text to its holder. Call it before anything can rearrange the parsed value. */
  scan(): Map<number, string | null> {
    const byValue = new Map<number, string | null>()
    const holders: unknown[] = []
    scanJson(this.text, {
      open: (path): void => {
        const holder = holders[path.length - 1]
        const isContainer = typeof holder === 'object' && holder !== null
        holders[path.length] =
          path.length === 0 ? this.root : isContainer && ownValue(holder as Fields, String(path.at(-1)))
      },
      number: (text, path): void => {
        const value = Number(text)
        byValue.set(value, (byValue.has(value) ? byValue.get(value) : text) === text ? text : null)
        const holder = holders[path.length - 1]
        if (text === String(value) && !isLongNumber(text)) this.byHolder.get(holder)?.delete(path.at(-1))
        else cached(this.byHolder, holder, (): Map<unknown, string> => new Map()).set(path.at(-1), text)
      },
    })
    this.byValue = byValue
    return byValue
  }
}
