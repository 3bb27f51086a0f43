import { trimText } from '../../converters/trim.js'
import { BOOLEAN, FRACTION, INTEGER, STRING } from '../plan/kinds.js'
import type { Check, PlanNode } from '../plan/node.js'
import { needsDigits } from './numbers.js'
import type { Run } from './run.js'

function passesAll<Value>(checks: readonly Check<Value>[], value: Value): boolean {
  for (let index = 0; index < checks.length; index++) {
    if (!(checks[index] as Check<Value>).passes(value)) return false
  }
  return true
}

/** The model of a sound scalar at a simple node, which most values are. Undefined sends a value the full way. */
export function shortcutScalar(node: PlanNode, sent: unknown, run: Run): unknown {
  const { kinds, checks } = node
  if (typeof sent === 'string') {
    if ((kinds & STRING) === 0 || !node.trims) return undefined
    const text = trimText(sent)
    return text.length > 0 && passesAll(checks.string, text) && passesAll(checks.value, text) ? text : undefined
  }
  if (typeof sent === 'number') {
    const isOfKind = (kinds & (Number.isInteger(sent) ? INTEGER : FRACTION)) !== 0
    const isExact = Math.abs(sent) <= Number.MAX_SAFE_INTEGER && !needsDigits(node, sent, run)
    return isOfKind && isExact && passesAll(checks.number, sent) && passesAll(checks.value, sent) ? sent : undefined
  }
  return typeof sent === 'boolean' && kinds & BOOLEAN && passesAll(checks.value, sent) ? sent : undefined
}
