import ajvErrors from 'ajv-errors'
import t from 'tap'
import {
  check,
  closed,
  date,
  day,
  faults,
  integer,
  list,
  object,
  refused,
  startUpError,
  string,
} from '../support/app.mjs'

const ajv = (customOptions, plugins = []) => ({ server: { ajv: { customOptions, plugins } } })

t.test('coerceTypes, unless coerce is given', async (t) => {
  const schema = object({ n: integer, l: list(string) })
  const sent = { n: '1', l: 'a' }
  await check(t, schema, [[sent, faults('/n type', '/l type')]], ajv({ coerceTypes: false }))
  await check(t, schema, [[sent, faults('/l type')]], ajv({ coerceTypes: true }))
  await check(t, schema, [[sent, { n: 1, l: ['a'] }]], { ...ajv({ coerceTypes: false }), coerce: true })
  await check(t, schema, [[sent, faults('/n type', '/l type')]], { ...ajv({ coerceTypes: 'array' }), coerce: false })
})

t.test('removeAdditional, unless unknownKeys is given', async (t) => {
  const schema = object({
    shut: closed({}),
    open: object({ a: {} }),
    map: object({}, { additionalProperties: integer }),
  })
  const sent = { shut: { z: 1 }, open: { z: 1 }, map: { y: 1 } }
  const refusal = faults('/shut additionalProperties')
  await check(t, schema, [[sent, refusal]], ajv({ removeAdditional: false }))
  await check(t, schema, [[sent, { shut: {}, open: {}, map: {} }]], ajv({ removeAdditional: 'all' }))
  await check(
    t,
    schema,
    [
      [
        { ...sent, map: { y: 1, z: 'x' } },
        { ...sent, shut: {} },
      ],
    ],
    ajv({ removeAdditional: 'failing' }),
  )
  await check(t, schema, [[sent, { ...sent, shut: {} }]], { ...ajv({ removeAdditional: false }), unknownKeys: 'strip' })
  await check(t, schema, [[sent, refusal]], { ...ajv({ removeAdditional: 'all' }), unknownKeys: 'reject' })
})

t.test('useDefaults', async (t) => {
  const schema = object({ a: { ...string, default: 'x' } })
  await check(t, schema, [[{}]], ajv({ useDefaults: false }))
  await check(
    t,
    schema,
    [{}, { a: '' }, { a: null }].map((sent) => [sent, { a: 'x' }]),
    ajv({ useDefaults: 'empty' }),
  )
})

t.test("strict: false lets unknown keywords and formats by, but no mistake in the plugin's own", async (t) => {
  for (const options of [{ strict: false }, { strictSchema: false }, { strict: 'log' }]) {
    await check(t, { ...string, format: 'nope', widget: 'box' }, [[' a', 'a']], ajv(options))
    t.match(await startUpError({ ...string, 'x-convert': 'nope' }, ajv(options)), /unknown converter/)
  }
})

t.test('formats judge the cleaned value', async (t) => {
  const formats = {
    sku: /^[A-Z]{3}$/,
    short: (text) => text.length < 3,
    even: { type: 'number', validate: (n) => n % 2 === 0 },
    free: true,
    spelt: '^a',
  }
  const schema = object({
    a: { ...string, format: 'sku' },
    b: { ...string, format: 'short' },
    c: { ...integer, format: 'even' },
    d: { ...string, format: 'free' },
    e: { ...string, format: 'spelt' },
  })
  await check(
    t,
    schema,
    [
      [
        { a: ' ABC ', b: ' ab ', c: '2', d: 'x', e: ' a' },
        { a: 'ABC', b: 'ab', c: 2, d: 'x', e: 'a' },
      ],
      [{ a: 'abc', b: 'abc', c: 1, e: 'b' }, faults('/a format', '/b format', '/c format', '/e format')],
    ],
    ajv({ formats }),
  )
})

t.test('keywords, from the options or from a plugin, judge the cleaned value', async (t) => {
  const startsWith = { keyword: 'startsWith', type: 'string', validate: (prefix, text) => text.startsWith(prefix) }
  const plugin = (instance, definition) => instance.addKeyword(definition)
  for (const setUp of [
    ajv({ keywords: [startsWith] }),
    ajv({}, [[plugin, startsWith]]),
    ajv({}, [(instance) => plugin(instance, startsWith)]),
  ]) {
    await check(
      t,
      object({ on: { ...date, startsWith: '2024' } }),
      [
        [{ on: ' 2/1/2024' }, { on: day('2024-01-02') }],
        [{ on: '2/1/2023' }, faults('/on startsWith')],
      ],
      setUp,
    )
  }
  await check(t, { ...string, widget: 'box' }, [[' a', 'a']], ajv({ keywords: ['widget'] }))
})

t.test('a keyword may look at the siblings of its value', async (t) => {
  const sameAs = { keyword: 'sameAs', validate: (key, value, _schema, { parentData }) => parentData[key] === value }
  await check(
    t,
    object({ again: { ...string, sameAs: 'email' }, email: string }),
    [
      [
        { again: 'a ', email: ' a' },
        { again: 'a', email: 'a' },
      ],
      [{ again: 'b', email: 'a' }, faults('/again sameAs')],
    ],
    ajv({ keywords: [sameAs] }),
  )
})

t.test('$data compares cleaned values', async (t) => {
  const schema = object({
    from: date,
    to: { ...date, formatMinimum: { $data: '1/from' } },
    least: integer,
    most: { ...integer, minimum: { $data: '1/least' } },
  })
  await check(
    t,
    schema,
    [
      [
        { from: '9/1/2024', to: '1/2/2024' },
        { from: day('2024-01-09'), to: day('2024-02-01') },
      ],
      [{ to: '9/1/2024', from: '1/2/2024', least: '10', most: '9' }, faults('/to formatMinimum', '/most minimum')],
    ],
    ajv({ $data: true }),
  )
})

t.test('ajv-errors words the faults', async (t) => {
  const schema = object(
    { age: { ...integer, minimum: 18, errorMessage: 'is too young' }, name: string },
    { required: ['name'], errorMessage: { required: { name: 'needs a name' } } },
  )
  await check(
    t,
    schema,
    [
      [
        { age: '18', name: ' Jo' },
        { age: 18, name: 'Jo' },
      ],
      [{ age: '17', name: 'Jo' }, refused('body/age is too young')],
      [{}, refused('body needs a name')],
    ],
    ajv({ allErrors: true }, [ajvErrors]),
  )
})
