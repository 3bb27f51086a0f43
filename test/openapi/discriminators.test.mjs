import { object, testDocument, text } from './documents.mjs'

const card = object({ kind: { const: 'card' }, last4: text() }, ['kind'])
const cash = object({ kind: { enum: ['cash', 'coins'] }, till: text() }, ['kind'])
const branches = [
  { $id: 'Card', ...card },
  { $id: 'Cash', ...cash },
]
const oneOf = [{ $ref: 'Card#' }, { $ref: 'Cash#' }]
const discriminator = { propertyName: 'kind' }

/** The properties of the schema that each tag leads to. */
function fieldsByTag({ choices, follow }, union) {
  const fieldsOf = (schema) => [
    ...Object.keys(schema.properties ?? {}),
    ...(schema.allOf ?? []).map(follow).flatMap(fieldsOf),
  ]
  return Object.fromEntries(Object.entries(choices(follow(union))).map(([tag, schema]) => [tag, fieldsOf(schema)]))
}

const expected = { card: ['kind', 'last4'], cash: ['kind', 'till'], coins: ['kind', 'till'] }

for (const [naming, swaggerOptions] of Object.entries({
  'def-N': {},
  'their $id': { refResolver: { buildLocalReference: (schema) => schema.$id } },
  'something else': { refResolver: { buildLocalReference: (_schema, _base, _fragment, index) => `model${index}` } },
})) {
  testDocument(
    `a mapping leads to shared schemas named ${naming}`,
    {
      swaggerOptions,
      shared: [...branches, { $id: 'Payment', oneOf, discriminator }],
      routes: [{ schema: { body: { $ref: 'Payment#' }, response: { 200: { oneOf, discriminator } } } }],
    },
    (t, reader) => {
      t.strictSame(fieldsByTag(reader, reader.body()), expected)
      t.strictSame(fieldsByTag(reader, reader.response()), expected)
      const union = reader.follow(reader.body())
      t.strictSame(union.oneOf, [
        { $ref: union.discriminator.mapping.card },
        { $ref: union.discriminator.mapping.cash },
      ])
    },
  )
}

testDocument(
  'an explicit mapping is repaired in place, even where no route uses it',
  {
    shared: [
      ...branches,
      { $id: 'Payment', oneOf, discriminator: { ...discriminator, mapping: { card: 'Card#', cash: 'Cash' } } },
    ],
    routes: [{}],
  },
  (t, reader) => {
    t.strictSame(Object.keys(reader.document.components.schemas), ['def-0', 'def-1', 'def-2'])
    t.equal(reader.document.components.schemas['def-2'].title, 'Payment')
    t.strictSame(fieldsByTag(reader, { $ref: '#/components/schemas/def-2' }), expected)
  },
)

testDocument(
  'inline branches become components',
  { routes: [{ schema: { body: { oneOf: [card, cash], discriminator } } }] },
  (t, reader) => {
    t.strictSame(fieldsByTag(reader, reader.body()), expected)
    t.ok(reader.allows({ kind: 'coins' }))
  },
)

const family = {
  Pet: object({ kind: text() }, ['kind'], {
    discriminator: { ...discriminator, mapping: { cat: '#/definitions/Cat' } },
  }),
  Cat: { allOf: [{ $ref: '#/definitions/Pet' }, object({ lives: text() })] },
  Dog: { allOf: [{ $ref: '#/definitions/Pet' }, object({ bark: text() })] },
}

testDocument(
  'a parent maps the children that extend it',
  {
    shared: [{ $id: 'Pets', definitions: family }],
    routes: [
      { schema: { body: { $ref: 'Pets#/definitions/Pet' } } },
      { url: '/local', schema: { body: { $ref: '#/definitions/Pet', definitions: structuredClone(family) } } },
    ],
  },
  (t, reader) => {
    const children = { cat: ['kind', 'lives'], Dog: ['kind', 'bark'] }
    t.strictSame(fieldsByTag(reader, reader.body()), children)
    t.strictSame(fieldsByTag(reader, reader.body('/local')), children)
  },
)

testDocument(
  'a request maps to the branches as they are sent',
  {
    shared: [
      branches[0],
      { $id: 'Cash', ...object({ kind: { const: 'cash' }, till: text({ 'x-from': 'till_no' }) }) },
      { $id: 'Payment', oneOf, discriminator },
    ],
    routes: [{ schema: { body: { $ref: 'Payment#' }, response: { 200: { $ref: 'Payment#' } } } }],
  },
  (t, reader) => {
    t.strictSame(fieldsByTag(reader, reader.body()).cash, ['kind', 'till_no'])
    t.strictSame(fieldsByTag(reader, reader.response()).cash, ['kind', 'till'])
  },
)
