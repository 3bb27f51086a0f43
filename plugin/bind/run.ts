import type { Context, Source } from '../../converters/contract.js'
import type { Part } from '../errors.js'
import type { Complaint, Judge, Origin } from '../plan/node.js'
import type { Settings } from '../plan/settings.js'
import type { Fault, Location } from '../sources/fault.js'
import { NO_NUMBER_TEXTS, type NumberTexts } from '../sources/number-texts.js'
import type { Sent } from '../sources/sent.js'
import { type Fields, isOpaque } from '../values.js'
import type { Trials } from './trials.js'

/** In place of a model: the value counts as not sent. */
export const ABSENT: unique symbol = Symbol('absent')
/** In place of a model: the run holds the faults. */
export const FAILED: unique symbol = Symbol('failed')

/** A cleaned object or list that encloses the value in hand, and the key that leads towards it. */
export interface Ancestor {
  readonly cleaned: object
  readonly key: string | number
  readonly parent: Ancestor | undefined
}

export interface LateCheck extends Location {
  readonly judge: Judge
  readonly cleaned: unknown
  readonly ancestor: Ancestor | undefined
}

/** Where the value in hand was sent. `x-from` moves it for a while. */
export interface Position extends Location {
  readonly source: Source
  readonly numbers: NumberTexts
}

/** The state of binding one part of one request. */
export class Run {
  isText: boolean
  numbers: NumberTexts = NO_NUMBER_TEXTS
  /** Only the first `depth` segments count. */
  path: (string | number)[] = []
  depth = 0
  /** The sent object or list that holds the number in hand. */
  holder: unknown = undefined

  faults: Fault[] = []
  /** The last value bound, after cleaning and before converting. An object or list has it only while `keeping`. */
  cleaned: unknown = undefined
  keeping = 0
  /** Set while a single value stands for a list, which happens only once. */
  wrapped: unknown = undefined
  /** False where the caller cannot wait, so the load step is left out. */
  loads = true
  /** Grows with each value that waits for a load. */
  deferrals = 0
  /** Set if the plan has late judges. */
  lateChecks: LateCheck[] | undefined = undefined
  ancestor: Ancestor | undefined = undefined

  /** What it took to make the value fit, from most to least. Unions compare their branches by these. */
  bends = 0
  stretches = 0
  rewrites = 0
  trims = 0
  /** How many keys of the last object bound were declared. */
  declared = 0
  trials: Trials | undefined = undefined

  /** The keys of sent objects, by their folded spelling. */
  foldedKeys: WeakMap<object, Map<string, string[]>> | undefined = undefined
  /** A query or form as each `x-from` nests it, and the faults in its keys. */
  nestings: Map<Origin, [Fields, Fault[]]> | undefined = undefined
  /** The models of large values that an `x-from` reads for each item of a list. */
  sharedModels: Map<Origin, unknown> | undefined = undefined

  /** Shared by the converter calls that are not on a number. */
  context: Context | undefined = undefined

  constructor(
    readonly settings: Settings,
    readonly sent: Sent,
    public part: Part,
    public source: Source,
  ) {
    this.isText = source !== 'json'
  }

  get isFull(): boolean {
    return this.faults.length >= this.settings.limits.errors
  }

  /** Whether an object is handed on whole. In a form, so is whatever instance the app has made of an upload. */
  keepsWhole(value: object): boolean {
    // Much cheaper than asking for the prototype.
    if (value.constructor === Object) return false
    const prototype = Object.getPrototypeOf(value)
    if (prototype === Object.prototype || prototype === null) return false
    return isOpaque(value) || (this.source === 'form' && this.depth > 0 && !Array.isArray(value))
  }

  locate(): Location {
    return { part: this.part, path: this.path.slice(0, this.depth) }
  }

  /** Adds faults that already have their place, as far as the limit allows. */
  report(faults: readonly Fault[]): void {
    for (const fault of faults) if (!this.isFull) this.faults.push(fault)
  }

  /** `below` leads from the value in hand to the fault. */
  refuse(complaint: Complaint, ...below: (string | number)[]): typeof FAILED {
    if (!this.isFull)
      this.faults.push({ part: this.part, path: [...this.path.slice(0, this.depth), ...below], complaint })
    return FAILED
  }

  /** Does some work as if at another place in the request. */
  at<Result>(position: Position, work: () => Result): Result {
    const { part, source, numbers, path, depth } = this
    this.moveTo(position, [...position.path], position.path.length)
    const result = work()
    this.moveTo({ part, source, numbers }, path, depth)
    return result
  }

  private moveTo({ part, source, numbers }: Omit<Position, 'path'>, path: (string | number)[], depth: number): void {
    this.part = part
    this.source = source
    this.isText = source !== 'json'
    this.numbers = numbers
    this.path = path
    this.depth = depth
    this.context = undefined
  }
}
