// The reader parses a subtree with JSON.parse only to hand it to the binder, so no call means that it read it all.
import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { createBinder } from 'fastify-binding'
import t from 'tap'
import { GIVE_UP } from '../../dist/plugin/read/cursor.js'
import { parseWithReader } from '../../dist/plugin/standalone.js'
import { identical, integer, list, number, object, string } from '../support/app.mjs'

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const wide = (value) => Object.fromEntries(times(300, (index) => [`field${index}`, value]))
const needs = (key) => object({ [key]: string }, { required: [key] })

function parseCounting(t, schema, text) {
  const binder = createBinder(schema)
  const parse = t.capture(JSON, 'parse', JSON.parse)
  const model = binder.parse(text)
  parse.restore()
  return { model, handovers: parse().length }
}

for (const [name, schema, value] of [
  [
    'a union that required keys decide',
    list({ oneOf: [needs('email'), needs('phone')] }),
    [{ phone: '1' }, { email: 'a' }],
  ],
  ['one or many', object({ a: { anyOf: [list(needs('b')), needs('b')] } }), { a: { b: 'c' } }],
  ['a wide object', object(wide(integer)), wide(7)],
  ['doubles in full', list({ ...number, maximum: 90 }), [0.1 + 0.2, -1e-7 / 3, 5e-324]],
  ['unique texts', list(string, { uniqueItems: true }), ['a', 'b']],
  ['key patterns', object({}, { patternProperties: { '^x-': list(integer) } }), { 'x-a': [1], other: [2] }],
  ['undeclared values', object({ a: integer }), { a: 1, b: [{ c: { d: [null, true, 0.1 + 0.2] } }] }],
]) {
  t.test(name, async (t) =>
    identical(t, parseCounting(t, schema, JSON.stringify(value)), { model: value, handovers: 0 }, 'is read'),
  )
}

t.test('nested unions stop looking ahead once that has cost several passes', async (t) => {
  const link = (tag) => object({ next: { $ref: '#' }, tag: { const: tag } })
  const value = times(100, () => 0).reduce((next) => ({ next, tag: 'a' }), { text: 'x'.repeat(10_000), tag: 'b' })
  identical(
    t,
    parseCounting(t, { oneOf: [link('a'), link('b')] }, JSON.stringify(value)),
    { model: value, handovers: 1 },
    'the binder takes the rest',
  )
})

t.test('keys that share a place in the table of keys stay apart', async (t) => {
  const keys = times(20_000, (index) => `${'k'.repeat(index % 35)}${index.toString(36)}`)
  const value = { rows: keys.flatMap((key, index) => times(3, () => ({ [key]: index }))) }
  identical(t, createBinder(object({ id: integer })).parse(JSON.stringify(value)), value, 'as JSON.parse gives them')
})

t.test('texts come out as JSON.parse gives them, and broken ones are refused', async (t) => {
  const pieces = [
    ',',
    'x'.repeat(4090),
    '日😀'.repeat(900),
    'plain text with no stop in it ',
    'é',
    '日',
    '😀',
    '\\n',
    '\\"',
    '\\\\',
    '\\/',
    '\\u0041',
    '\\u00E9',
    '\\u20ac',
    '\\ud83d',
    '\\ude00',
  ]
  const slips = ['\\x', '\\u12g4', '\\u', '\n', '\u0000', '"', '\\']
  const piece = fc.oneof(
    { weight: 60, arbitrary: fc.constantFrom(...pieces) },
    { weight: 1, arbitrary: fc.constantFrom(...slips) },
  )
  const ends = fc.constantFrom(']', ' ]', ',"b"]', ' , "b"]', '\n]', '')
  const texts = fc.tuple(fc.array(piece, { maxLength: 40, size: 'max' }), ends, fc.nat(3))
  const read = parseWithReader(list({ ...string, 'x-trim': false }))
  const agrees = ([parts, after, padding]) => {
    const text = `[${' '.repeat(padding)}"${parts.join('')}"${after}`
    let expected = GIVE_UP
    try {
      expected = JSON.parse(text)
    } catch {}
    return isDeepStrictEqual(read(Buffer.from(text)), expected)
  }
  t.doesNotThrow(() => fc.assert(fc.property(texts, agrees), { seed: 1, numRuns: 8000 }))
})

t.test('a very long escaped text is whole, wherever its characters fall', async (t) => {
  for (const lead of times(7, (count) => 'a'.repeat(count))) {
    const text = `"${lead}${'日😀'.repeat(30_000)}"`
    t.ok(parseWithReader(string)(Buffer.from(JSON.stringify(text))) === text, `after ${lead.length} bytes`)
  }
})
