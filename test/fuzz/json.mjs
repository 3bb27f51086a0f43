import assert from 'node:assert/strict'
import { createBinder } from 'fastify-binding'
import { GIVE_UP } from '../../dist/plugin/read/cursor.js'
import { parseWithReader } from '../../dist/plugin/standalone.js'
import { object } from '../support/app.mjs'
import { createJsonWriter } from './json-text.mjs'
import { attempt, createRoute, outcomeOf, REFUSED } from './outcome.mjs'

const variant = (kind, fields) => object({ kind: { const: kind }, ...fields }, { required: ['kind'] })
const [integer, number, string, boolean] = ['integer', 'number', 'string', 'boolean'].map((type) => ({ type }))
const OPTIONS = { coerce: false }
const SCHEMA = object(
  {
    id: integer,
    amount: number,
    name: string,
    naïve: boolean,
    note: { ...string, nullable: true },
    amounts: { type: 'array', items: number },
    children: { type: 'array', items: { $ref: '#' } },
    labels: object({}, { additionalProperties: string }),
    closed: object({ a: integer, ab: string }, { additionalProperties: false }),
    payment: {
      type: 'object',
      oneOf: [variant('card', { last: integer }), variant('bank', { last: string })],
      discriminator: { propertyName: 'kind' },
    },
    free: {},
  },
  { required: ['id'] },
)

const DECODERS = ['utf-8', 'utf-16le', 'utf-16be'].map((name) => new TextDecoder(name, { fatal: true }))
const PADDING = /^[\s\u0085\u200b\u200e\u200f\u2060]+|[\s\u0085\u200b\u200e\u200f\u2060]+$/g
/** `JSON.parse` hides whether such a number was rounded, so it cannot say whether it should bind. */
const LONG_NUMBER = /[\d.]{16}|\de[-+]?\d{3}/i
const isContainer = (value) => typeof value === 'object' && value !== null

function isAllowed(value, levels) {
  if (!isContainer(value)) return true
  const hasPrototype = isContainer(value.constructor) && Object.hasOwn(value.constructor, 'prototype')
  if (levels === 0 || hasPrototype || Object.hasOwn(value, '__proto__')) return false
  return Object.values(value).every((each) => isAllowed(each, levels - 1))
}

function parsed(bytes) {
  for (const decoder of DECODERS) {
    try {
      const text = decoder.decode(bytes)
      const value = JSON.parse(text)
      return { text, value: isAllowed(value, 128) ? value : REFUSED }
    } catch {
      // The next encoding may read it.
    }
  }
  return { value: REFUSED }
}

/** What the contract makes of parsed JSON, for the keywords of SCHEMA. */
function modelOf(schema, value) {
  const { type, properties, required = [], additionalProperties = {} } = schema
  if (schema.$ref) return modelOf(SCHEMA, value)
  if (schema.const) return modelOf(string, value)
  if (!type || (value === null && schema.nullable)) return value
  if (type === 'string') return typeof value === type ? value.replace(PADDING, '') : REFUSED
  if (type === 'boolean') return typeof value === type ? value : REFUSED
  if (type === 'integer') return Number.isSafeInteger(value) ? value : REFUSED
  if (type === 'number') return Number.isFinite(value) ? value : REFUSED
  if (!isContainer(value) || Array.isArray(value) !== (type === 'array')) return REFUSED
  if (schema.oneOf) {
    const chosen = schema.oneOf.find((each) => each.properties.kind.const === modelOf(string, value.kind))
    return chosen ? modelOf(chosen, value) : REFUSED
  }
  const schemaOf = (key) => schema.items ?? (Object.hasOwn(properties, key) ? properties[key] : additionalProperties)
  const entries = Object.keys(value)
    .filter(schemaOf)
    .map((key) => [key, modelOf(schemaOf(key), value[key])])
  if (entries.some(([, model]) => model === REFUSED) || !required.every((key) => key in value)) return REFUSED
  return type === 'array' ? entries.map(([, model]) => model) : Object.fromEntries(entries)
}

export function jsonWithoutSchema(random) {
  const write = createJsonWriter(random)
  const { parse } = createBinder({})
  return {
    generate: () => write({}),
    check(bytes) {
      const { model } = attempt(parse, bytes)
      assert.deepEqual(model, parsed(bytes).value)
      return outcomeOf(model)
    },
  }
}

function compare(bytes, { model, message }) {
  const { text, value } = parsed(bytes)
  const isInDoubt = text && LONG_NUMBER.test(text) && /must be (integer|0, or a number)|limits\.digits/.test(message)
  if (!isInDoubt) assert.deepEqual(model, modelOf(SCHEMA, value))
  return outcomeOf(model)
}

export function jsonWithSchema(random) {
  const write = createJsonWriter(random)
  const { parse } = createBinder(SCHEMA, OPTIONS)
  const read = parseWithReader(SCHEMA, OPTIONS)
  return {
    generate: () => write(SCHEMA),
    check(bytes) {
      const outcome = compare(bytes, attempt(parse, bytes))
      // Counting only what the generated reader finished shows that it is the one under test.
      return outcome === 'bound' && read(bytes) === GIVE_UP ? 'bound without the reader' : outcome
    },
  }
}

export async function jsonThroughRoute(random) {
  const write = createJsonWriter(random)
  const send = await createRoute('body', SCHEMA, OPTIONS)
  return {
    generate: () => write(SCHEMA),
    check: async (payload) =>
      compare(payload, await send({ payload, headers: { 'content-type': 'application/json' } })),
  }
}
