import assert from 'node:assert/strict'
import Ajv from 'ajv'
import { list, object, string as TEXT } from '../support/app.mjs'
import { createRoute, outcomeOf, REFUSED } from './outcome.mjs'

const SCHEMA = object({
  name: TEXT,
  page: { type: 'integer' },
  tags: list(TEXT),
  grid: list(list({ type: 'integer' })),
  lines: list(object({ sku: TEXT, notes: list(TEXT) })),
  labels: { type: 'object', additionalProperties: TEXT },
  free: { type: 'object' },
  child: { $ref: '#' },
})
const PIECES = [
  ...'[]..[]0%& é',
  ...[
    '[]',
    '[0]',
    '.0',
    '[-1]',
    '[1e3]',
    '[4294967295]',
    `[${'9'.repeat(16)}]`,
    '.child',
    '[name]',
    '[length]',
    '.toString',
  ],
  ...['__proto__', '[__proto__]', '.__proto__.polluted', '[constructor][prototype][polluted]', '[a]'.repeat(130)],
]
const isContainer = (value) => typeof value === 'object' && value !== null

/** Also checks that no key has set a prototype. */
function leavesOf(value) {
  if (!isContainer(value)) return [String(value)]
  for (const key in value) assert.ok(Object.hasOwn(value, key), `${key} is inherited`)
  return Object.values(value).flatMap(leavesOf)
}

export async function nestedKeys({ int, pick, times, chance, shuffled, damage }) {
  const routes = { query: await createRoute('query', SCHEMA), form: await createRoute('body', SCHEMA) }
  const fitsSchema = new Ajv().compile(SCHEMA)

  /** Gives a model, and adds the pairs that spell it. Each value is unlike the others. */
  function write(schema, key, pairs, depth) {
    if (schema.$ref) return write(depth > 2 ? object({ name: TEXT }) : SCHEMA, key, pairs, depth)
    const below = (each, suffix) => write(each, key + suffix, pairs, depth + 1)
    if (schema.type === 'array') {
      const isFlat = !['array', 'object'].includes(schema.items.type)
      const shared = isFlat && !key.endsWith(']') && chance(0.5) ? pick(['', '[]']) : undefined
      let index = -1
      return times(1, 3, () => {
        index += pick([1, 1, 9, 5_000_000_000])
        return below(schema.items, shared ?? pick([`[${index}]`, `[${index}]`, `.${index}`]))
      })
    }
    if (schema.type === 'object') {
      const { properties = { a: TEXT, toString: TEXT, é: TEXT } } = schema
      const names = shuffled(Object.keys(properties)).slice(0, int(1, 3))
      return Object.fromEntries(
        names.map((name) => [name, below(properties[name], key ? pick([`.${name}`, `[${name}]`]) : name)]),
      )
    }
    const value = schema.type === 'string' ? `v${pairs.length}` : 100 + pairs.length
    pairs.push([key, String(value)])
    return value
  }

  function generate() {
    const written = []
    const expected = write(SCHEMA, '', written, 0)
    const source = pick(['query', 'form'])
    // Repeats keep their order, since the sort is stable.
    const keys = shuffled(written.map(([key]) => key))
    const pairs = written.toSorted(([first], [second]) => keys.indexOf(first) - keys.indexOf(second))
    if (chance(0.4)) return { source, pairs, expected }
    for (const pair of times(1, 2, () => pick(pairs)))
      pair[0] = pick([damage(pair[0], PIECES), pair[0] + pick(PIECES), pick(keys) + pick(['', ...PIECES])])
    return { source, pairs }
  }

  async function check({ source, pairs, expected }) {
    const text = String(new URLSearchParams(pairs))
    const form = { payload: text, headers: { 'content-type': 'application/x-www-form-urlencoded' } }
    const { model, message } = await routes[source](source === 'form' ? form : { url: `/?${text}` })
    if (expected) assert.deepEqual(model, expected, message)
    if (model !== REFUSED) {
      assert.ok(fitsSchema(model), 'the model breaks the schema')
      assert.deepEqual(leavesOf(model).sort(), pairs.map(([, value]) => value).sort(), 'a value is lost or invented')
    }
    return outcomeOf(model)
  }

  return { generate, check }
}
