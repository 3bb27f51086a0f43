import { ABSENT } from '../bind/run.js'
import { type ObjectPlan, type PlanNode, type Property, propertyFor } from '../plan/node.js'
import { type Fields, once } from '../values.js'
import { type Code, js } from './code.js'
import type { Cursor } from './cursor.js'
import { plainModelCode } from './fields-code.js'
import { handOverUnsent } from './handover.js'
import { readKey } from './keys.js'
import { mayPoison } from './plain.js'
import { containerReader, GIVE_UP_CODE, LOAD_BYTE, memberLoop, type Scope } from './scope.js'
import { undeclaredCode, type ValueReader, valueReaderOf } from './undeclared-code.js'
import { listedTexts } from './value-code.js'

/** V8 does not optimise a function past a certain size, which the code for about twice this many would reach. */
const MOST_INLINE_PROPERTIES = 64
const TEXTS_PER_PROPERTY = 4

interface Slot {
  readonly name: string
  readonly reader: () => ValueReader
}

export function isWide({ properties }: ObjectPlan): boolean {
  const texts = properties.flatMap(({ node }: Property): string[] => listedTexts(node))
  return properties.length + texts.length / TEXTS_PER_PROPERTY > MOST_INLINE_PROPERTIES
}

function fillUnsent(cursor: Cursor, plan: ObjectPlan, fields: Fields, siblings: Fields, depth: number): void {
  for (const property of plan.expected) {
    const model = Object.hasOwn(fields, property.name) ? ABSENT : handOverUnsent(cursor, property, siblings, depth)
    if (model !== ABSENT) fields[property.name] = model
  }
}

/** Looks each key up, and calls a reader of that property's own. */
export function wideObjectReader(node: PlanNode, scope: Scope): Code {
  const plan = node.object as ObjectPlan
  const slots = new Map<Property | undefined, Slot>(
    plan.keyed.map((property: Property) => [
      property,
      { name: property.name, reader: once(() => valueReaderOf(property.node, scope)) },
    ]),
  )
  const slotOf = (key: string): Slot | undefined => slots.get(propertyFor(plan, key))
  const member = js`if (byte !== 0x22) ${GIVE_UP_CODE}
    const key = ${readKey}(cursor, at), slot = ${slotOf}(key);
    at = cursor.position; ${LOAD_BYTE}
    if (byte !== 0x3a) ${GIVE_UP_CODE}
    at++; ${LOAD_BYTE}
    if (slot === undefined) { ${undeclaredCode(plan, true, scope)} }
    else {
      if (Object.hasOwn(fields, slot.name) || gone?.has(slot) || ${mayPoison}(key, byte)) ${GIVE_UP_CODE}
      value = slot.reader()(cursor, at, depth); at = cursor.position;
      if (value === ${ABSENT}) (gone ??= new Set()).add(slot); else fields[slot.name] = value;
    }`
  return containerReader(
    scope.settings,
    js`const fields = new ${plan.Fields}(), siblings = {};
    let others, gone;
    ${memberLoop(0x7d, member)}
    ${fillUnsent}(cursor, ${plan}, fields, siblings, outerDepth);
    ${plainModelCode(node)}`,
  )
}
