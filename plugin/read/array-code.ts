import { ABSENT } from '../bind/run.js'
import { ARRAY, OBJECT } from '../plan/kinds.js'
import type { ArrayPlan, PlanNode } from '../plan/node.js'
import { type Code, joined, js, NOTHING } from './code.js'
import { handOverConvert } from './handover.js'
import { containerReader, GIVE_UP_CODE, isStraightforward, memberLoop, type Scope } from './scope.js'
import { checksCode, mayBeAbsent, valueCode } from './value-code.js'

export function canReadArray(node: PlanNode): boolean {
  const { array, cleaners, judges } = node
  if (!array || array.prefixDefaults.some((fallback: unknown): boolean => fallback !== undefined)) return false
  // The model of a simple scalar is its cleaned value, so `uniqueItems` can look at the models.
  const holdsSimpleScalars =
    array.prefix.length === 0 && array.items.isSimple && (array.items.kinds & (ARRAY | OBJECT)) === 0
  return isStraightforward(node) || (holdsSimpleScalars && cleaners.length + judges.length === 0)
}

export function arrayReader(node: PlanNode, scope: Scope): Code {
  const { prefix, items } = node.array as ArrayPlan
  const placed = prefix.map(
    (item: PlanNode, index: number): Code =>
      js`if (items.length === ${index}) { ${valueCode(item, scope)} if (value === ${ABSENT}) ${GIVE_UP_CODE} } else `,
  )
  const ifPresent = mayBeAbsent(items, scope.settings) ? js`if (value !== ${ABSENT})` : NOTHING
  return containerReader(
    scope.settings,
    js`const items = [];
    ${memberLoop(0x5d, js`${joined(placed)} { ${valueCode(items, scope)} } ${ifPresent} items.push(value);`)}
    if (!(${checksCode([...node.checks.array, ...node.checks.value], js`items`)})) ${GIVE_UP_CODE}
    return ${node.converter ? js`${handOverConvert}(cursor, ${node}, items)` : js`items`};`,
  )
}
