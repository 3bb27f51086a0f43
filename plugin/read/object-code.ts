import { type ObjectPlan, type PlanNode, type Property, propertyFor } from '../plan/node.js'
import { foldCase } from '../values.js'
import { type Code, joined, js, NOTHING } from './code.js'
import { FieldsCode } from './fields-code.js'
import { readKey } from './keys.js'
import { matchTexts } from './matching.js'
import { mayPoison } from './plain.js'
import { containerReader, GIVE_UP_CODE, LOAD_BYTE, memberLoop, type Scope } from './scope.js'
import { undeclaredCode } from './undeclared-code.js'
import { mayBeAbsent, valueCode } from './value-code.js'

const NO_SIBLINGS = Object.freeze({})

/** Sets `index` to the property's, or to -1 with the text in `key`. */
function keyCode(plan: ObjectPlan): Code {
  const { keyed, spellings, properties } = plan
  const indexes = new Map<Property | undefined, number>(
    properties.map((property: Property, index: number) => [property, index]),
  )
  const indexOf = (key: string): number => indexes.get(propertyFor(plan, key)) ?? -1
  const actions = keyed.map(
    ({ key }: Property) => [key, (length: number) => js`index = ${indexOf(key)}; at += ${length};`] as const,
  )
  // Unescaped and in the schema's case, a declared key would have matched already.
  const mayBeDeclared = spellings ? js`true` : js`key.length !== cursor.position - at - 2`
  return js`if (byte !== 0x22) ${GIVE_UP_CODE}
    let index = -1;
    ${matchTexts(js`at`, actions)}
    if (index < 0) { key = ${readKey}(cursor, at); if (${mayBeDeclared}) index = ${indexOf}(key); at = cursor.position; }`
}

/** Keys come in any order, and a plain object keeps that order. */
export function objectReader(node: PlanNode, scope: Scope): Code {
  const { settings } = scope
  const plan = node.object as ObjectPlan
  const fields = new FieldsCode(node, settings, 'json')
  const cases = plan.keyed.map((property: Property): Code => {
    const refusePoison = mayPoison(foldCase(property.key), 0x7b) ? js`if (byte === 0x7b) ${GIVE_UP_CODE}` : NOTHING
    const take = fields.take(property, valueCode(property.node, scope), mayBeAbsent(property.node, settings))
    return js`case ${plan.properties.indexOf(property)}: ${refusePoison} ${take} break;\n`
  })
  const member = js`${keyCode(plan)}
    if (bytes[at] !== 0x3a) { ${LOAD_BYTE} if (byte !== 0x3a) ${GIVE_UP_CODE} }
    at++; ${LOAD_BYTE}
    switch (index) { ${joined(cases)} default: ${undeclaredCode(plan, !fields.isInstance, scope)} }`
  return containerReader(
    settings,
    js`${fields.start()}
    const siblings = ${plan.siblings.size > 0 ? js`{}` : NO_SIBLINGS};
    let key, others;
    ${memberLoop(0x7d, member)}
    ${fields.finish()}`,
  )
}
