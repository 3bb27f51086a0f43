import { defineConverter } from 'fastify-binding'
import t from 'tap'
import { check, date, faults, integer, list, number, object, ref, refused, serve, string } from '../support/app.mjs'

const pence = defineConverter({
  name: 'pence',
  format: ['pounds', 'sterling'],
  convert: (text, context) =>
    /^\d+\.\d\d$/.test(text) ? Number(text.replace('.', '')) : context.fail('must be an amount such as 12.50'),
})
const pounds = { ...string, format: 'pounds' }

t.test('a format selects its converter, and becomes known', async (t) => {
  const schema = object({ price: pounds, fees: list({ ...string, format: 'sterling' }), note: string })
  await check(
    t,
    schema,
    [
      [
        { price: ' 12.50 ', fees: ['0.99'], note: '1.00' },
        { price: 1250, fees: [99], note: '1.00' },
      ],
      [
        { price: '12', fees: ['1.00', 'x'] },
        refused('body/price must be an amount such as 12.50, body/fees/1 must be an amount such as 12.50'),
      ],
    ],
    { converters: [pence] },
  )
})

t.test('a converter on a standard format leaves its check in place', async (t) => {
  const converters = [{ name: 'url', format: 'uri', convert: (text) => new URL(text).host }]
  await check(
    t,
    { ...string, format: 'uri' },
    [
      ['https://example.org/a', 'example.org'],
      ['no', faults('format')],
    ],
    { converters },
  )
})

t.test('matches is asked at start-up, with references resolved', async (t) => {
  const asked = []
  const matches = (field) => asked.push(field) && field.schema['x-unit'] === 'km'
  const definitions = { Distance: { ...number, 'x-unit': 'km' } }
  const schema = object({ far: ref('#/definitions/Distance', { minimum: 0 }), count: number }, { definitions })
  const { send } = await serve(t, schema, { converters: [{ name: 'metres', matches, convert: (km) => km * 1000 }] })
  const far = asked.find(({ name }) => name === 'far')
  t.has(far, { typeName: 'Distance', schema: { type: 'number', 'x-unit': 'km', minimum: 0 } })
  t.equal(asked.find(({ name }) => name === 'count').typeName, undefined)
  asked.length = 0
  t.strictSame((await send({ far: 2, count: 2 })).model, { far: 2000, count: 2 })
  t.strictSame(asked, [])
})

t.test('matches tells apart two properties that share a schema', async (t) => {
  const converters = [{ name: 'ids', matches: ({ name }) => name?.endsWith('Id'), convert: (id) => `#${id}` }]
  const schema = object({ userId: ref('n#'), age: ref('n#') })
  await check(
    t,
    schema,
    [
      [
        { userId: 1, age: 1 },
        { userId: '#1', age: 1 },
      ],
    ],
    { converters, shared: [{ $id: 'n', ...integer }] },
  )
})

t.test('with neither format nor matches, only x-convert selects it', async (t) => {
  const converters = [{ name: 'length', convert: (text) => text.length }]
  const schema = object({ a: { ...string, 'x-convert': 'length' }, b: string })
  await check(
    t,
    schema,
    [
      [
        { a: ' abc', b: 'abc' },
        { a: 3, b: 'abc' },
      ],
    ],
    { converters },
  )
})

t.test('clean runs before the check, and convert only after it', async (t) => {
  const converted = []
  const postcode = {
    name: 'postcode',
    clean: (text, { fail }) => (text === '?' ? fail('must be known') : String(text).replaceAll(' ', '')),
    convert: (text) => converted.push(text) && { outward: text.slice(0, -3) },
  }
  await check(
    t,
    { ...string, maxLength: 7, 'x-convert': 'postcode' },
    [
      ['EC1A  1BB', { outward: 'EC1A' }],
      ['EC1A 1BBB', faults('maxLength')],
      ['?', refused('body must be known')],
    ],
    { converters: [postcode] },
  )
  t.strictSame([...new Set(converted)], ['EC1A1BB'])
})

t.test('null and absent values skip converters', async (t) => {
  const never = () => t.fail('the converter ran')
  const schema = object({
    a: { type: ['string', 'null'], 'x-convert': 'never' },
    b: { ...string, 'x-convert': 'never' },
  })
  await check(t, schema, [[{}], [{ a: null }], [{ b: null }, faults('/b type')]], {
    converters: [{ name: 'never', clean: never, convert: never }],
  })
})

t.test('a converter may sit on a list, an object or the root, and gets converted children', async (t) => {
  const converters = [
    pence,
    {
      name: 'set',
      clean: (sent) => (typeof sent === 'string' ? sent.split(';') : sent),
      convert: (items) => new Set(items),
    },
    {
      name: 'nights',
      convert: ({ from, to }, { fail }) => (to > from ? (to - from) / 86_400_000 : fail('must end after it starts')),
    },
    { name: 'unwrap', clean: (sent) => sent.data ?? sent, convert: (fields) => new Map(Object.entries(fields)) },
  ]
  const stay = object({ from: date, to: date }, { 'x-convert': 'nights' })
  const schema = object({ fees: list(pounds, { 'x-convert': 'set' }), stay }, { 'x-convert': 'unwrap' })
  await check(
    t,
    schema,
    [
      [{ data: { fees: '1.00; 2.00;1.00' } }, new Map([['fees', new Set([100, 200])]])],
      [{ stay: { from: '1/5/2024', to: '4 May 2024' } }, new Map([['stay', 3]])],
      [{ stay: { from: '4/5/2024', to: '1/5/2024' } }, refused('body/stay must end after it starts')],
      [{ stay: { from: 'soon', to: '1/5/2024' } }, refused(/^body\/stay\/from must be a date(?!.*must end)/)],
    ],
    { converters },
  )
})

t.test('a falsy result is a result', async (t) => {
  const results = { zero: 0, no: false, nothing: null, empty: '' }
  const schema = list({ ...string, 'x-convert': 'lookUp' })
  await check(t, schema, [[Object.keys(results), Object.values(results)]], {
    converters: [{ name: 'lookUp', convert: (key) => results[key] }],
  })
})

t.test('a converter may be an instance with state of its own', async (t) => {
  class Scale {
    name = 'scale'
    #factor = 3
    convert(value) {
      return value * this.#factor
    }
  }
  await check(t, { ...number, 'x-convert': 'scale' }, [[2, 6]], { converters: [new Scale()] })
})
