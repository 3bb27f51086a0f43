import t from 'tap'
import { json, object, serve, TEXT, WHOLE } from './kit.mjs'

const WORD = 'zqsecretqz'
const NUMBER = 918273645
const LEAK = new RegExp(`${WORD.slice(0, 6)}|${String(NUMBER).slice(0, 7)}`, 'i')

const converters = [
  { name: 'parses', convert: (text) => JSON.parse(text) },
  { name: 'quotes', convert: (value) => assertNever(value) },
  { name: 'rejects', load: async (value) => assertNever(value) },
]
const server = { ajv: { customOptions: { $data: true } } }

function assertNever(value) {
  throw Object.assign(new Error(`cannot use ${JSON.stringify(value)}`, { cause: value }), { input: value })
}

const tagged = (kind) => object({ kind: { const: kind } }, { required: ['kind'] })
/** A schema, a value that it refuses, and the status if that is not 400. */
const REFUSALS = {
  type: [WHOLE, WORD],
  enum: [{ enum: ['a'] }, WORD],
  const: [{ const: 'a' }, WORD],
  pattern: [{ ...TEXT, pattern: '^a$' }, WORD],
  length: [{ ...TEXT, maxLength: 2 }, WORD],
  format: [{ ...TEXT, format: 'email' }, WORD],
  maximum: [{ ...WHOLE, maximum: 1 }, NUMBER],
  multipleOf: [{ ...WHOLE, multipleOf: 2 }, NUMBER],
  range: [{ ...WHOLE, format: 'int8' }, NUMBER],
  rounding: [WHOLE, `${NUMBER}${NUMBER}${NUMBER}`],
  date: [{ ...TEXT, format: 'date' }, `3 ${WORD} 2025`],
  'date pattern': [{ ...TEXT, format: 'date', 'x-date-format': 'yyyyMMdd' }, String(NUMBER)],
  ukNumber: [{ type: 'number', 'x-convert': 'ukNumber' }, `£${WORD}`],
  not: [{ not: TEXT }, WORD],
  union: [{ anyOf: [WHOLE, { type: 'boolean' }] }, WORD],
  uniqueItems: [{ type: 'array', uniqueItems: true }, [WORD, WORD]],
  contains: [{ type: 'array', contains: { const: 'a' } }, [WORD]],
  tag: [{ type: 'object', oneOf: [tagged('a'), tagged('b')], discriminator: { propertyName: 'kind' } }, { kind: WORD }],
  '$data bound': [object({ low: WHOLE, high: { ...WHOLE, minimum: { $data: '1/low' } } }), { low: NUMBER, high: 1 }],
  '$data const': [object({ pin: TEXT, again: { const: { $data: '1/pin' } } }), { pin: WORD, again: 'a' }],
  'a SyntaxError in a converter': [{ ...TEXT, 'x-convert': 'parses' }, `${WORD} and much more text after it`, 500],
  'a converter that throws': [{ ...object({ pin: TEXT }), 'x-convert': 'quotes' }, { pin: WORD }, 500],
  'a converter that throws on escaped text': [{ ...TEXT, 'x-convert': 'quotes' }, `${WORD}\n"\\x`, 500],
  'a load that rejects': [{ ...WHOLE, 'x-convert': 'rejects' }, NUMBER, 500],
}

function pairsOf(key, value) {
  if (typeof value !== 'object') return [[key, String(value)]]
  return Object.entries(value).flatMap(([name, member]) => pairsOf(`${key}[${name}]`, member))
}

function keepsQuiet(t, { status, text, log, faults }, expected, what) {
  const leaks = [text, log, JSON.stringify(faults ?? [])].filter((written) => LEAK.test(written))
  t.strictSame({ status, leaks, isLogged: log !== '' }, { status: expected, leaks: [], isLogged: true }, what)
}

for (const errors of ['fastify', 'problem']) {
  const options = { converters, errors }

  t.test(`no sent value is in an answer or a log line, with errors: '${errors}'`, async (t) => {
    for (const [name, [schema, value, status = 400]] of Object.entries(REFUSALS)) {
      const part = object({ a: schema })
      const send = await serve(t, { body: part, querystring: part }, { options, server })
      const flat = String(new URLSearchParams(pairsOf('a', value)))
      keepsQuiet(t, await send(json({ a: value })), status, `${name}, in JSON`)
      keepsQuiet(t, await send(json(flat, 'application/x-www-form-urlencoded')), status, `${name}, in a form`)
      keepsQuiet(t, await send({ ...json({}), url: `/?${flat}` }), status, `${name}, in a query`)
    }
  })

  t.test(`nor is a parameter, a header, a cookie or unreadable text, with errors: '${errors}'`, async (t) => {
    const body = object({ basket: { ...WHOLE, 'x-from': 'cookies:basket' } })
    const schema = { body, params: object({ id: WHOLE }), headers: object({ 'x-count': WHOLE }) }
    const send = await serve(t, schema, { options, url: '/:id' })
    const withHeader = (header) => ({ payload: {}, headers: header })
    const requests = {
      'a parameter': { ...json({}), url: `/${WORD}` },
      'a header': withHeader({ 'x-count': WORD }),
      'a cookie': withHeader({ cookie: `basket=${WORD}` }),
      'a bare word': json(`{"a":${WORD}}`),
      'an open string': json(`{"a":"${WORD}`),
      'text after the end': json(`{} ${WORD}`),
      'bad UTF-8': json(Buffer.from(`{"a":"${WORD}\xff"}`, 'latin1')),
      'a forbidden key': json(`{"__proto__":"${WORD}"}`),
    }
    for (const [name, request] of Object.entries(requests))
      keepsQuiet(t, await send({ url: '/1', ...request }), 400, name)
    keepsQuiet(t, await send({ url: '/1', ...json({}, `application/json; charset=${WORD}`) }), 415, 'a charset')
  })

  t.test(`an echoed key is cut to 64 characters, with errors: '${errors}'`, async (t) => {
    const key = 'k'.repeat(5000)
    const closed = object({}, { additionalProperties: false })
    const map = object({}, { additionalProperties: WHOLE })
    const newer = { $schema: 'https://json-schema.org/draft/2020-12/schema' }
    const cases = {
      'a key of a map': [map, json({ [key]: 'x' })],
      'a key of a form': [object({ a: map }), json(`a[${key}]=x`, 'application/x-www-form-urlencoded')],
      'an unknown key': [closed, json({ [key]: 1 })],
      'a duplicate key': [map, json(`{"${key}":1,"${key}":1}`)],
      propertyNames: [object({}, { propertyNames: { maxLength: 3 } }), json({ [key]: 1 })],
      unevaluatedProperties: [object({}, { ...newer, unevaluatedProperties: false }), json({ [key]: 1 })],
      'a key that Ajv points at': [object({ a: WHOLE }, { dependencies: { a: map } }), json({ a: 1, [key]: 'x' })],
      'a key above a crash': [object({}, { additionalProperties: { 'x-convert': 'quotes' } }), json({ [key]: 1 }), 500],
    }
    for (const [name, [body, request, expected = 400]] of Object.entries(cases)) {
      const send = await serve(t, { body }, { options: { ...options, unknownKeys: 'reject', duplicateKeys: 'reject' } })
      const { status, text, log, faults } = await send(request)
      const echoes = `${text} ${log} ${JSON.stringify(faults)}`.match(/k+/g)
      t.strictSame([status, Math.max(...echoes.map(({ length }) => length))], [expected, 64], name)
    }
  })
}
