import { ABSENT } from '../bind/run.js'
import type { ObjectPlan, PlanNode, Property } from '../plan/node.js'
import type { Settings } from '../plan/settings.js'
import { foldCase } from '../values.js'
import { type Code, joined, js, NOTHING, variable } from './code.js'
import { handOverConvert, handOverUnsent } from './handover.js'
import { readKey } from './keys.js'
import { matchTexts } from './matching.js'
import { containerReader, FLAGS_PER_WORD, GIVE_UP_CODE, LOAD_BYTE, memberLoop, type Scope } from './scope.js'
import { undeclaredCode } from './undeclared-code.js'
import { checksCode, foldConstant, mayBeAbsent, valueCode } from './value-code.js'

const NO_SIBLINGS = Object.freeze({})

export function canReadObject({ object: plan }: PlanNode, { defaults }: Settings): boolean {
  const isAwkward = ({ name, key, default: fallback, from }: Property): boolean =>
    name === '__proto__' ||
    key === '__proto__' ||
    (defaults === 'empty' && fallback !== undefined) ||
    (from !== undefined &&
      [...(plan as ObjectPlan).siblings].some(
        (sibling: string) => plan?.byKey.has(sibling) && !isRename(plan, sibling),
      ))
  return plan !== undefined && !plan.properties.some(isAwkward)
}

function isRename(plan: ObjectPlan, key: string): boolean {
  return plan.byKey.get(key)?.name !== key
}

/** Makes plain objects, as `{}` does, but V8 learns how much room those of one constructor need. */
function plainConstructor(): unknown {
  function plain(): void {}
  plain.prototype = Object.prototype
  return plain
}

/** Generates the reader of one object node. Keys come in any order, and a plain object keeps that order. */
export class ObjectCode {
  private readonly plan: ObjectPlan
  /** The fields wait in variables, and go straight to the instance. */
  private readonly isInstance: boolean

  constructor(
    private readonly node: PlanNode,
    private readonly scope: Scope,
  ) {
    this.plan = node.object as ObjectPlan
    this.isInstance = node.instance !== undefined && node.checks.object.length + node.checks.value.length === 0
  }

  reader(): Code {
    const { properties, siblings, byKey } = this.plan
    const words = Array.from({ length: Math.ceil(properties.length / FLAGS_PER_WORD) }, (_, word: number) => word)
    const flags = words.map(
      (word: number): Code => js`let ${variable('seen', word)} = 0, ${variable('gone', word)} = 0;`,
    )
    const storage = this.isInstance
      ? joined(properties.map((_, index: number): Code => js`let ${variable('field', index)} = ${ABSENT};`))
      : js`const fields = new ${plainConstructor()}();`
    const cases = [...byKey.values()].map((property: Property): Code => this.propertyCase(property))
    const member = js`${this.keyCode()}
      if (bytes[at] !== 0x3a) { ${LOAD_BYTE} if (byte !== 0x3a) ${GIVE_UP_CODE} }
      at++; ${LOAD_BYTE}
      switch (index) { ${joined(cases)} default: ${undeclaredCode(this.plan, !this.isInstance, this.scope)} }`
    return containerReader(
      this.scope.settings,
      js`${joined(flags)} ${storage}
      const siblings = ${siblings.size > 0 ? js`{}` : NO_SIBLINGS};
      let key, others;
      ${memberLoop(0x7d, member)}
      ${joined(this.plan.expected.map((property: Property): Code => this.unsentCode(property)))}
      ${this.isInstance ? this.instanceCode() : this.fieldsCode()}`,
    )
  }

  /** Sets `index` to the property's, or to -1 with the text in `key`. */
  private keyCode(): Code {
    const { byKey, spellings, properties } = this.plan
    const indexes = new Map([...byKey].map(([key, property]): [string, number] => [key, properties.indexOf(property)]))
    const indexOf = (key: string): number =>
      indexes.get(key) ?? (spellings && indexes.get(spellings.get(foldCase(key)) ?? key)) ?? -1
    const actions = [...indexes].map(
      ([key, index]) => [key, (length: number) => js`index = ${index}; at += ${length};`] as const,
    )
    // Unescaped and in the schema's case, a declared key would have matched already.
    const mayBeDeclared = spellings ? js`true` : js`key.length !== cursor.position - at - 2`
    return js`if (byte !== 0x22) ${GIVE_UP_CODE}
      let index = -1;
      ${matchTexts(js`at`, actions)}
      if (index < 0) { key = ${readKey}(cursor, at); if (${mayBeDeclared}) index = ${indexOf}(key); at = cursor.position; }`
  }

  private flagOf(property: Property): { seen: Code; gone: Code; bit: number } {
    const index = this.plan.properties.indexOf(property)
    const word = Math.floor(index / FLAGS_PER_WORD)
    return { seen: variable('seen', word), gone: variable('gone', word), bit: 1 << (index % FLAGS_PER_WORD) }
  }

  private store(property: Property): Code {
    const field = variable('field', this.plan.properties.indexOf(property))
    return this.isInstance ? js`${field} = value;` : js`fields[${property.name}] = value;`
  }

  private propertyCase(property: Property): Code {
    const { seen, gone, bit } = this.flagOf(property)
    const ifAbsent = mayBeAbsent(property.node, this.scope.settings)
      ? js`if (value === ${ABSENT}) ${gone} |= ${bit}; else`
      : NOTHING
    const refusePoison = foldCase(property.key) === 'constructor' ? js`if (byte === 0x7b) ${GIVE_UP_CODE}` : NOTHING
    return js`case ${this.plan.properties.indexOf(property)}:
      if (${seen} & ${bit}) ${GIVE_UP_CODE}
      ${seen} |= ${bit}; ${refusePoison}
      ${valueCode(property.node, this.scope)}
      ${ifAbsent} ${this.store(property)}
      break;\n`
  }

  private unsentCode(property: Property): Code {
    const { seen, gone, bit } = this.flagOf(property)
    const { from, node, default: fallback } = property
    const folded = from || fallback === undefined ? undefined : foldConstant(node, fallback, this.scope.settings)
    let fill = js`value = ${handOverUnsent}(cursor, ${property}, siblings, outerDepth); if (value !== ${ABSENT}) ${this.store(property)}`
    if (folded) fill = js`value = ${folded.model}; ${this.store(property)}`
    else if (!from && fallback === undefined) fill = GIVE_UP_CODE
    return js`if (((${seen} ^ ${gone}) & ${bit}) === 0) { ${fill} }\n`
  }

  private instanceCode(): Code {
    const assignments = this.plan.properties.map(({ name, isKept }: Property, index: number): Code => {
      const field = variable('field', index)
      return isKept ? js`if (${field} !== ${ABSENT}) instance[${name}] = ${field};\n` : NOTHING
    })
    return js`const instance = new ${this.node.instance?.type}(); ${joined(assignments)} return instance;`
  }

  private fieldsCode(): Code {
    const { checks, converter } = this.node
    return js`if (!(${checksCode([...checks.object, ...checks.value], js`fields`)})) ${GIVE_UP_CODE}
      ${joined(this.plan.withheld.map((name: string): Code => js`delete fields[${name}];`))}
      return ${converter ? js`${handOverConvert}(cursor, ${this.node}, fields)` : js`fields`};`
  }
}
