import type { Context, Converter, Source } from '../../converters/contract.js'
import type { PlanNode } from '../plan/node.js'
import type { Settings } from '../plan/settings.js'
import type { Fault, Location } from '../sources/fault.js'
import { type Fields, setField } from '../values.js'
import { callStep, createContext, faultFrom } from './converting.js'
import { FAILED } from './run.js'

/** In place of a model that waits for a load: its own, or one of its members'. */
export class Deferred {
  constructor(
    readonly node: PlanNode,
    /** With `awaitsMembers`, the object or list as yet unconverted. */
    readonly value: unknown,
    readonly awaitsMembers: boolean,
    readonly location: Location,
    readonly source: Source,
    readonly raw: string | undefined,
  ) {}

  members(): [string, Deferred][] {
    const entries = this.awaitsMembers ? Object.entries(this.value as Fields) : []
    return entries.filter((entry: [string, unknown]): entry is [string, Deferred] => entry[1] instanceof Deferred)
  }

  countLoads(): number {
    let count = this.node.loader ? 1 : 0
    for (const member of this.awaitsMembers ? Object.values(this.value as Fields) : []) {
      if (member instanceof Deferred) count += member.countLoads()
    }
    return count
  }
}

/** Runs the async work of one request, a few at a time, and starts no more once the outcome is sure. */
export class Loader {
  private readonly refusals = new Map<Deferred, Fault>()
  private readonly waiting: (() => void)[] = []
  private readonly settled = new Map<Deferred, Promise<unknown>>()
  private served = 0
  private running = 0
  private hasCrashed = false

  constructor(
    private readonly limits: Settings['limits'],
    private readonly request: Context['request'],
  ) {}

  /** In the order sent, however the loads raced. */
  get faults(): Fault[] {
    return [...this.settled.keys()].flatMap((deferred: Deferred): Fault | never[] => this.refusals.get(deferred) ?? [])
  }

  /** Gives `FAILED` for a task that was never started. */
  async inTurn<Result>(task: () => Promise<Result>): Promise<Result | typeof FAILED> {
    if (this.running < this.limits.concurrentLoads) this.running++
    else await new Promise<void>((resolve) => this.waiting.push(resolve))
    try {
      return this.hasCrashed || this.refusals.size >= this.limits.errors ? FAILED : await task()
    } catch (error) {
      this.hasCrashed = true
      throw error
    } finally {
      if (this.served < this.waiting.length) this.waiting[this.served++]?.()
      else this.running--
    }
  }

  /** The model, boxed in case it is a thenable, or `FAILED`. */
  settle(deferred: Deferred): Promise<[unknown] | typeof FAILED> {
    if (!this.settled.has(deferred)) this.settled.set(deferred, this.work(deferred))
    return this.settled.get(deferred) as Promise<[unknown] | typeof FAILED>
  }

  private async work(deferred: Deferred): Promise<[unknown] | typeof FAILED> {
    const { node, location, awaitsMembers } = deferred
    const context = createContext(deferred.source, this.request, deferred.raw)
    let model = deferred.value
    const refuse = (thrown: unknown, converter: Converter): typeof FAILED => {
      this.refusals.set(deferred, faultFrom(thrown, converter, node, location, [model, deferred.raw]))
      return FAILED
    }
    if (awaitsMembers) {
      const members = deferred.members()
      const results = await Promise.all(members.map(([, member]) => this.settle(member)))
      if (results.includes(FAILED)) return FAILED
      for (const [index, [key]] of members.entries()) setField(model as Fields, key, (results[index] as [unknown])[0])
      try {
        if (node.converter) model = callStep(node.converter, 'convert', model, context)
      } catch (thrown) {
        return refuse(thrown, node.converter as Converter)
      }
    }
    const { loader } = node
    if (!loader || model === null || model === undefined) return [model]
    return this.inTurn(async (): Promise<[unknown] | typeof FAILED> => {
      try {
        return [await loader.load?.(model, context)]
      } catch (thrown) {
        return refuse(thrown, loader)
      }
    })
  }
}
