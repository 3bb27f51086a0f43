import t from 'tap'
import {
  boolean,
  check,
  closed,
  date,
  day,
  faults,
  integer,
  number,
  object,
  raw,
  refused,
  string,
} from '../support/app.mjs'

t.test('required, and the wrong kind of value', async (t) => {
  await check(t, object({ id: integer, name: string }, { required: ['id', 'name', 'undeclared'] }), [
    [{ name: '', undeclared: null, id: 0 }],
    [{ id: 1, undeclared: 1 }, refused("body must have required property 'name'")],
    [{ id: 'x' }, faults('/id type', 'required', 'required')],
    ...[[], 'text', 1, null, [{ id: 1 }]].map((sent) => [sent, refused('body must be object')]),
  ])
})

t.test('open objects keep unknown keys, and closed ones strip or reject them', async (t) => {
  const schema = object({ inner: closed({ a: integer }) })
  const sent = { inner: { x: { deep: [1] }, a: 1, y: 2 }, other: ' kept ' }
  await check(t, schema, [[sent, { inner: { a: 1 }, other: ' kept ' }]])
  await check(
    t,
    schema,
    [[sent, faults('/inner additionalProperties', '/inner additionalProperties')], [{ other: 1 }]],
    { unknownKeys: 'reject' },
  )
})

t.test('maps and patterns', async (t) => {
  const schema = object(
    { n_id: { minimum: 5 } },
    { patternProperties: { '^n_': integer, _on$: date }, additionalProperties: boolean },
  )
  await check(t, schema, [
    [
      { n_id: '5', n_a: '1', due_on: '2/1/2024', z: 'true' },
      { n_id: 5, n_a: 1, due_on: day('2024-01-02'), z: true },
    ],
    [{ n_id: '4', n_a: 'x', 'a/b~c': 1 }, faults('/n_id minimum', '/n_a type', '/a~1b~0c type')],
  ])
  await check(t, closed({}, { patternProperties: { '^x-': string } }), [[{ 'x-a': ' 1', b: 2 }, { 'x-a': '1' }]])
  await check(t, { type: 'object', propertyNames: { pattern: '^[a-z]+$' } }, [
    [{ ab: 1 }],
    [{ ' ab': 1 }, refused(/property name/)],
  ])
  await check(t, object({ banned: false, any: true }), [[{ any: [' a'] }], [{ banned: 1 }, refused(/^body\/banned /)]])
})

t.test('counts and dependencies', async (t) => {
  await check(t, closed({ a: integer, b: integer, c: integer }, { minProperties: 1, maxProperties: 2 }), [
    [{ a: 1, b: 2 }],
    [{}, faults('minProperties')],
    [{ a: 1, b: 2, c: 3 }, faults('maxProperties')],
    [{ stripped: 1 }, faults('minProperties')],
  ])
  const dependencies = { card: ['expiry'], gift: object({ note: string }, { required: ['note'] }) }
  await check(t, { type: 'object', dependencies }, [
    [{ note: ' a ' }],
    [{ card: 1, expiry: 2 }],
    [{ card: 1 }, refused('body must have property expiry when property card is present')],
    [{ gift: true }, faults('required')],
    [
      { gift: true, note: ' a ' },
      { gift: true, note: 'a' },
    ],
  ])
})

t.test('allOf joins its members', async (t) => {
  const schema = {
    allOf: [
      object({ a: string, n: { ...number, minimum: 1 } }, { required: ['a'] }),
      object({ on: date, n: { ...integer, maximum: 3 } }),
    ],
  }
  await check(t, schema, [
    [
      { a: ' a', n: '2', on: '2/1/2024' },
      { a: 'a', n: 2, on: day('2024-01-02') },
    ],
    [{ n: 0 }, faults('required', '/n minimum')],
    [{ a: 'a', n: 4 }, faults('/n maximum')],
    [{ a: 'a', n: 1.5 }, faults('/n type')],
  ])
  await check(t, { allOf: [date, { ...string, pattern: '^2024' }] }, [
    ['2/1/2024', day('2024-01-02')],
    ['2/1/2023', faults('pattern')],
  ])
})

t.test('the value checked is the value bound, when a key is repeated', async (t) => {
  const schema = object({ n: { ...integer, maximum: 5 }, o: object({ a: integer, b: integer }) })
  await check(t, schema, [
    [raw('{"n":9,"n":1}'), { n: 1 }],
    [raw('{"n":1,"\\u006e":9}'), faults('/n maximum')],
    [raw('{"o":{"a":1},"o":{"b":2},"x":1,"x":2}'), { o: { b: 2 }, x: 2 }],
  ])
  await check(
    t,
    schema,
    [
      [raw('{"n":1,"\\u006e":1}'), faults('/n duplicateKeys')],
      [raw('{"x":[{"k":1},{"k":1,"k":2}]}'), faults('/x/1/k duplicateKeys')],
      [{ o: { a: 1, n: 1 }, n: 1, a: 1 }],
    ],
    { duplicateKeys: 'reject' },
  )
})

t.test('names that every object inherits are ordinary keys', async (t) => {
  const schema = object(
    { toString: string, constructor: string, valueOf: { ...integer, default: 1 } },
    { required: ['toString'] },
  )
  await check(t, schema, [
    [{}, faults('required')],
    [
      { toString: ' a', hasOwnProperty: 1 },
      { toString: 'a', hasOwnProperty: 1, valueOf: 1 },
    ],
  ])
})

t.test('odd keys', async (t) => {
  const schema = closed({ '': integer, 0: integer, größe: integer, 'a.b': integer, ab: integer, abc: integer })
  await check(t, schema, [
    [
      { '': '1', 0: '2', größe: '3', 'a.b': '4', abcd: 5, a: 6 },
      { '': 1, 0: 2, größe: 3, 'a.b': 4 },
    ],
    [raw(' {\r\n\t"gr\\u00f6\\u00dfe" : 3 , "abc" : 1 } '), { größe: 3, abc: 1 }],
  ])
})

t.test('readOnly and writeOnly change nothing on a plain object', async (t) => {
  const schema = object(
    { id: { ...integer, readOnly: true }, pin: { ...string, writeOnly: true } },
    { required: ['id'] },
  )
  await check(t, schema, [[{ id: 1, pin: '1' }], [{}, faults('required')]])
})

t.test('a required key that a closed object does not list must be sent, and is stripped', async (t) => {
  await check(t, closed({ a: integer }, { required: ['b'] }), [
    [{ a: 1, b: 2 }, { a: 1 }],
    [{ a: 1 }, faults('required')],
  ])
})
