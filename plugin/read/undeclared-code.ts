import { ABSENT } from '../bind/run.js'
import type { ObjectPlan, PlanNode } from '../plan/node.js'
import { cached, type Fields, foldCase } from '../values.js'
import { type Code, evaluate, js, NOTHING } from './code.js'
import { type Cursor, giveUp } from './cursor.js'
import { readSibling } from './handover.js'
import { mayPoison, readPlain } from './plain.js'
import { GIVE_UP_CODE, type Scope } from './scope.js'
import { valueCode } from './value-code.js'

/** Reads the value at `at`, of any kind, and leaves the cursor just past it. */
export type ValueReader = (cursor: Cursor, at: number, depth: number) => unknown

const valueReaders = new WeakMap<PlanNode, ValueReader>()

export function valueReaderOf(node: PlanNode, scope: Scope): ValueReader {
  return cached(valueReaders, node, () =>
    evaluate<ValueReader>(js`function (cursor, at, depth) {
      const bytes = cursor.bytes, words = cursor.words, byte = bytes[at];
      let value;
      ${valueCode(node, scope)}
      cursor.position = at;
      return value;
    }`),
  )
}

function undeclaredReader(
  plan: ObjectPlan,
  scope: Scope,
): (cursor: Cursor, at: number, depth: number, key: string, siblings: Fields) => unknown {
  const { unknownKeys, ignoreCase } = scope.settings
  const siblingKeys = new Set([...plan.siblings].map((key: string): string => (ignoreCase ? foldCase(key) : key)))
  let lastNode: PlanNode | undefined
  let lastReader: ValueReader | undefined
  return (cursor, at, depth, key, siblings): unknown => {
    const rule = plan.undeclared(key)
    if (rule === 'keep') return readPlain(cursor, at, depth)
    if (typeof rule !== 'string') {
      if (rule !== lastNode) lastReader = valueReaderOf(rule, scope)
      lastNode = rule
      return (lastReader as ValueReader)(cursor, at, depth)
    }
    if (rule === 'unknown' && unknownKeys === 'reject') giveUp()
    if (rule === 'drop' && siblingKeys.has(ignoreCase ? foldCase(key) : key))
      siblings[key] = readSibling(cursor, at, depth)
    else readPlain(cursor, at, depth)
    return ABSENT
  }
}

/** Reads the value of a `key` that is no property's. With `hasFields`, what is kept goes into `fields`. */
export function undeclaredCode(plan: ObjectPlan, hasFields: boolean, scope: Scope): Code {
  const refuseRepeat =
    scope.settings.duplicateKeys === 'reject'
      ? js`if ((others ??= new Set()).has(key)) ${GIVE_UP_CODE} others.add(key);`
      : NOTHING
  const ownNames = new Set(plan.properties.map(({ name }): string => name))
  // A repeated key whose last value is absent would have to take back the earlier one.
  const keep = js`if (value !== ${ABSENT}) fields[key] = value; else if (Object.hasOwn(fields, key) && !${ownNames}.has(key)) ${GIVE_UP_CODE}`
  const read = plan.isOpen
    ? js`fields[key] = ${readPlain}(cursor, at, depth);`
    : js`value = ${undeclaredReader(plan, scope)}(cursor, at, depth, key, siblings); ${hasFields ? keep : NOTHING}`
  return js`if (${mayPoison}(key, byte)) ${GIVE_UP_CODE} ${refuseRepeat} ${read} at = cursor.position;`
}
