import t from 'tap'
import {
  boolean,
  check,
  DRAFT_2019,
  DRAFT_2020,
  date,
  day,
  faults,
  integer,
  list,
  number,
  object,
  ref,
  refused,
  startUpError,
  string,
} from '../support/app.mjs'

const draft = (version) => ({ $schema: `http://json-schema.org/draft-0${version}/schema#` })

t.test('draft-07 is the default, and later keywords ask for $schema', async (t) => {
  for (const keywords of [
    { prefixItems: [string] },
    { unevaluatedProperties: false },
    { dependentRequired: { a: ['b'] } },
  ]) {
    for (const dialect of [{}, draft(7)])
      t.match(await startUpError({ ...dialect, ...keywords }), /later draft: set \$schema/)
  }
  t.match(await startUpError({ $schema: 'https://example.org/mine', ...string }), /unknown \$schema/)
})

t.test('2019-09 and 2020-12', async (t) => {
  for (const dialect of [DRAFT_2019, DRAFT_2020]) {
    const schema = object(
      { a: ref('#day') },
      {
        ...dialect,
        $defs: { day: { $anchor: 'day', ...date } },
        dependentRequired: { a: ['b'] },
        dependentSchemas: { b: object({ c: integer }) },
      },
    )
    await check(t, schema, [
      [
        { a: '2/1/2024', b: 1, c: '1' },
        { a: day('2024-01-02'), b: 1, c: 1 },
      ],
      [{ a: '2/1/2024' }, refused(/must have property b/)],
    ])
  }
})

t.test('an extension of a recursive schema applies at every level', async (t) => {
  for (const [dialect, anchor, self] of [
    [DRAFT_2019, { $recursiveAnchor: true }, { $recursiveRef: '#' }],
    [DRAFT_2020, { $dynamicAnchor: 'node' }, { $dynamicRef: '#node' }],
  ]) {
    const shared = [{ ...dialect, ...anchor, $id: 'https://example.org/tree', ...object({ children: list(self) }) }]
    const schema = { ...dialect, ...anchor, $id: 'https://example.org/dated', ...ref('tree'), ...object({ on: date }) }
    await check(t, schema, [[{ children: [{ on: '2/1/2024' }] }, { children: [{ on: day('2024-01-02') }] }]], {
      shared,
    })
  }
})

t.test('draft-04 and draft-06 documents load', async (t) => {
  const amount = { ...number, minimum: 0, exclusiveMinimum: true, maximum: 9, exclusiveMaximum: false }
  const old = {
    ...draft(4),
    id: 'http://example.org/old.json',
    definitions: { amount },
    ...object({ a: ref('old.json#/definitions/amount') }),
  }
  await check(t, old, [
    [{ a: '9' }, { a: 9 }],
    [{ a: 0 }, refused('body/a must be > 0')],
  ])
  await check(t, { ...draft(6), ...number, exclusiveMinimum: 0 }, [[1], [0, faults('exclusiveMinimum')]])
})

t.test('each document keeps its own dialect', async (t) => {
  const shared = [
    { $id: 'new', ...DRAFT_2020, type: 'array', prefixItems: [integer], items: string },
    { $id: 'old', ...draft(7), type: 'array', items: [integer], additionalItems: string },
  ]
  for (const dialect of [{}, DRAFT_2020]) {
    await check(
      t,
      object({ a: ref('new#'), b: ref('old#') }, dialect),
      [
        [
          { a: ['1', 2], b: ['1', 2] },
          { a: [1, '2'], b: [1, '2'] },
        ],
      ],
      { shared },
    )
  }
})

t.test("OpenAPI's keywords, and other people's x- keywords, are accepted", async (t) => {
  const notes = {
    example: { $ref: 'not a reference' },
    deprecated: true,
    readOnly: false,
    writeOnly: true,
    xml: { name: 'a' },
    externalDocs: { url: '/' },
    'x-internal': { type: 5 },
  }
  await check(t, object({ a: { ...string, ...notes } }, notes), [[{ a: ' a' }, { a: 'a' }]])
  await check(t, object({ a: { ...string, ...notes } }, { not: { required: ['b'], ...notes } }), [
    [{ a: 'a' }],
    [{ b: 1 }, faults('not')],
  ])
})

t.test('nullable, in each way that OpenAPI documents write it', async (t) => {
  const shared = [{ $id: 'day', ...date }]
  for (const schema of [date, ref('day#'), { allOf: [ref('day#')] }, { oneOf: [ref('day#'), boolean] }]) {
    await check(
      t,
      object({ a: { ...schema, nullable: true }, b: { ...schema, nullable: false } }),
      [[{ a: null }], [{ a: '2/1/2024' }, { a: day('2024-01-02') }], [{ b: null }, faults('/b type')]],
      { shared },
    )
  }
  await check(t, { ...string, nullable: true, enum: ['a', null] }, [[null], ['b', faults('enum')]])
})

t.test('properties named like keywords are only properties', async (t) => {
  const names = [
    'type',
    'properties',
    '$ref',
    '$id',
    'id',
    'default',
    'required',
    'x-type',
    'discriminator',
    'nullable',
  ]
  const fields = (value) => Object.fromEntries(names.map((name) => [name, value]))
  await check(t, list(object(fields(string))), [[[fields(' a')], [fields('a')]]])
})
