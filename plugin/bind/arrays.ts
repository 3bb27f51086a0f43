import type { ArrayPlan, Complaint, PlanNode } from '../plan/node.js'
import { depthComplaint } from '../sources/fault.js'
import { sentIndexes } from '../sources/key-tree.js'
import { convertValue, passesChecks, passesLastChecks } from './finishing.js'
import { ABSENT, FAILED, type Run } from './run.js'
import { bindDefault, bindMember, bindValue } from './value.js'

function blankInTuple({ schemaPath }: PlanNode): Complaint {
  return {
    keyword: 'required',
    schemaPath,
    params: {},
    message: 'must NOT be blank, as later items depend on its place',
  }
}

/** The one value that stands for a list keeps its own place in errors. */
function bindWrapped(node: PlanNode, value: unknown, run: Run): unknown {
  run.wrapped = value
  const model = bindValue(node, value, run)
  run.wrapped = undefined
  return model
}

/** Fills `items` with the models, and `cleaned` with the cleaned values. */
function bindItems(
  plan: ArrayPlan,
  sent: readonly unknown[],
  items: unknown[],
  cleaned: unknown[] | undefined,
  isWrapped: boolean,
  run: Run,
): boolean {
  const { prefix, prefixDefaults } = plan
  const indexes = run.isText ? sentIndexes.get(sent) : undefined
  const { ancestor } = run
  let isSound = true
  for (let index = 0; index < sent.length || (index < prefix.length && prefixDefaults[index] !== undefined); index++) {
    const node = index < prefix.length ? (prefix[index] as PlanNode) : plan.items
    const key = indexes?.[index] ?? index
    if (run.lateChecks && cleaned) run.ancestor = { cleaned, key: items.length, parent: ancestor }
    let item: unknown = ABSENT
    if (index < sent.length)
      item = isWrapped ? bindWrapped(node, sent[index], run) : bindMember(node, sent, key, sent[index], run)
    if (item === ABSENT && index < prefix.length) {
      const fallback = prefixDefaults[index]
      item = fallback === undefined ? run.refuse(blankInTuple(node), key) : bindDefault(node, key, fallback, run)
    }
    if (item === ABSENT) continue
    items.push(item)
    cleaned?.push(run.cleaned)
    if (item !== FAILED) continue
    isSound = false
    if (run.isFull) break
  }
  run.ancestor = ancestor
  return isSound
}

export function bindArray(node: PlanNode, given: readonly unknown[], run: Run, isWrapped = false): unknown {
  const plan = node.array
  const { deferrals, wrapped } = run
  const separator = run.isText ? plan?.separator : undefined
  const sent =
    separator === undefined
      ? given
      : given.flatMap((each) => (typeof each === 'string' ? each.split(separator) : [each]))
  let items = sent
  let cleaned: readonly unknown[] | undefined = sent
  let isSound = true
  if (plan) {
    const { depth } = run.settings.limits
    if (run.depth >= depth && !isWrapped) return run.refuse(depthComplaint(depth))
    if (node.needsCleaned) run.keeping++
    items = []
    cleaned = run.keeping > 0 ? [] : undefined
    run.wrapped = undefined
    isSound = bindItems(plan, sent, items as unknown[], cleaned as unknown[] | undefined, isWrapped, run)
    run.wrapped = wrapped
    if (node.needsCleaned) run.keeping--
  }
  isSound = passesChecks(node.checks.array, items, run) && isSound
  if (!passesLastChecks(node, cleaned ?? items, isSound, run)) return FAILED
  return convertValue(node, items, run, undefined, run.deferrals !== deferrals)
}
