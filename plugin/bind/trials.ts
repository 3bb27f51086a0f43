import type { PlanNode } from '../plan/node.js'
import type { Fault } from '../sources/fault.js'
import { cached } from '../values.js'
import type { LateCheck, Run } from './run.js'
import { bindValue } from './value.js'

/** All that binding a value by one branch came to. It counts only once it is adopted. */
export interface Trial {
  readonly model: unknown
  readonly cleaned: unknown
  readonly faults: readonly Fault[]
  readonly lateChecks: readonly LateCheck[]
  readonly bends: number
  readonly stretches: number
  readonly rewrites: number
  readonly trims: number
  readonly declared: number
  readonly deferrals: number
}

/** The verdict of each choice on each object. Without it, unions nested n deep would be tried 2^n times. */
export type Trials = Map<object, Map<PlanNode, Trial>>

/** Binds a value and leaves no trace in the run. */
export function tryBranch(node: PlanNode, value: unknown, run: Run): Trial {
  const { faults, lateChecks, bends, stretches, rewrites, trims, deferrals, holder } = run
  run.faults = []
  run.lateChecks = lateChecks && []
  run.declared = 0
  run.keeping++
  const model = bindValue(node, value, run)
  run.keeping--
  const trial: Trial = {
    model,
    cleaned: run.cleaned,
    faults: run.faults,
    lateChecks: run.lateChecks ?? [],
    bends: run.bends - bends,
    stretches: run.stretches - stretches,
    rewrites: run.rewrites - rewrites,
    trims: run.trims - trims,
    declared: run.declared,
    deferrals: run.deferrals - deferrals,
  }
  run.faults = faults
  run.lateChecks = lateChecks
  run.bends = bends
  run.stretches = stretches
  run.rewrites = rewrites
  run.trims = trims
  run.deferrals = deferrals
  run.holder = holder
  return trial
}

function adopt(trial: Trial, run: Run): unknown {
  run.report(trial.faults)
  for (const check of trial.lateChecks) run.lateChecks?.push(check)
  run.bends += trial.bends
  run.stretches += trial.stretches
  run.rewrites += trial.rewrites
  run.trims += trial.trims
  run.deferrals += trial.deferrals
  run.declared = trial.declared
  run.cleaned = trial.cleaned
  return trial.model
}

/** Adopts the trial that `decide` picks, asking it at most once for each node and object. */
export function decideOnce(node: PlanNode, value: unknown, run: Run, decide: () => Trial): unknown {
  if (typeof value !== 'object' || value === null) return adopt(decide(), run)
  const outer = run.trials
  run.trials ??= new Map()
  const verdicts = outer && cached(outer, value, (): Map<PlanNode, Trial> => new Map())
  const trial = verdicts?.get(node) ?? decide()
  // A late check holds on to the enclosing values of one branch, so it cannot serve another.
  if (trial.lateChecks.length === 0) verdicts?.set(node, trial)
  run.trials = outer
  return adopt(trial, run)
}
