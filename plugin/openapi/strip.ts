import { BINDING_KEYWORDS } from '../schema/keywords.js'
import { type Fields, isObject } from '../values.js'
import { isEmptyRequired, mapValues, omit } from './subschemas.js'

const DATA: ReadonlySet<string> = new Set(['enum', 'const', 'default', 'example', 'examples', 'x-examples', 'mapping'])
/** Their keys are names: a property or a header may well be called `x-type`. */
const BY_NAME: ReadonlySet<string> = new Set([
  'properties',
  'patternProperties',
  'dependencies',
  'dependentRequired',
  'dependentSchemas',
  'definitions',
  '$defs',
  'schemas',
  'headers',
  'response',
  'responses',
])

/** A copy of a schema, a response or a callback without the binding keywords. */
export function withoutBindingKeywords(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutBindingKeywords)
  if (!isPlainObject(value)) return value
  const kept = omit(value, (key: string): boolean => BINDING_KEYWORDS.has(key) || isEmptyRequired(key, value[key]))
  return mapValues(kept, (member: unknown, key: string): unknown => {
    if (DATA.has(key)) return member
    return BY_NAME.has(key) && isObject(member)
      ? mapValues(member, withoutBindingKeywords)
      : withoutBindingKeywords(member)
  })
}

/** The same for a route's `schema`, whose `headers` is one schema and not a map of them. */
export function routeWithoutBindingKeywords({ headers, ...rest }: Fields): Fields {
  const stripped = withoutBindingKeywords(rest) as Fields
  return headers === undefined ? stripped : { ...stripped, headers: withoutBindingKeywords(headers) }
}

// Another library's schema, such as Zod's, is a class instance that a copy would break.
function isPlainObject(value: unknown): value is Fields {
  return isObject(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value))
}
