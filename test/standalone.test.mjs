import { BindingError, createBinder } from 'fastify-binding'
import t from 'tap'
import {
  closed,
  date,
  day,
  identical,
  instance,
  integer,
  list,
  number,
  object,
  raw,
  ref,
  string,
} from './support/app.mjs'

class Order {}
const schema = object(
  { name: string, on: date, lines: list(closed({ n: { ...integer, default: 1 } })) },
  { 'x-type': 'Order' },
)
const binder = createBinder(schema, { types: { Order } })
const sent = { name: ' Zoë ', on: '2/1/2024', lines: [{ n: '2', z: 1 }, {}] }
const text = JSON.stringify(sent)
const model = instance(Order, { name: 'Zoë', on: day('2024-01-02'), lines: [{ n: 2 }, { n: 1 }] })

function thrownBy(action) {
  try {
    action()
  } catch (error) {
    return error
  }
}

t.test('parse reads text and bytes as a request body is read', async (t) => {
  const padded = new TextEncoder().encode(`xx${text}xx`)
  for (const input of [
    text,
    `\ufeff${text}`,
    raw(`\ufeff${text}`),
    Buffer.from(text, 'utf16le'),
    padded.subarray(2, -2),
    padded.slice(2, -2).buffer,
  ]) {
    identical(t, binder.parse(input), model, input.constructor.name)
    identical(t, await binder.parseAsync(input), model)
  }
  t.equal(createBinder({ ...integer, 'x-convert': 'bigint' }).parse('9007199254740993'), 9007199254740993n)
  t.equal(createBinder(string).parse('" \ud800"'), '\ud800')
  t.throws(() => binder.parse(sent), { name: 'TypeError', message: /use bind/ })
})

t.test('a model does not depend on the bytes that it came from', async (t) => {
  const bytes = raw(text)
  const first = binder.parse(bytes)
  bytes.fill(0)
  binder.parse('{"name":"another"}')
  identical(t, first, model)
})

t.test('bind takes parsed data, and leaves it unchanged', async (t) => {
  const input = structuredClone(sent)
  identical(t, binder.bind(input), model)
  identical(t, await binder.bindAsync(input), model)
  t.strictSame(input, sent)
  identical(t, binder.bind(Object.assign(Object.create(null), sent)), model)
  identical(t, binder.bind({ name: undefined, lines: [{ n: undefined }] }), instance(Order, { lines: [{ n: 1 }] }))
})

t.test('bind refuses what JSON cannot hold, where a type is declared', async (t) => {
  const loop = {}
  loop.next = loop
  for (const [declared, value] of [
    [number, Number.NaN],
    [number, Number.POSITIVE_INFINITY],
    [string, Number.NaN],
    [string, Symbol('a')],
    [string, () => {}],
    [string, undefined],
    [date, new Date(Number.NaN)],
    [list(integer), [undefined]],
    [object({ next: ref('#') }), loop],
  ]) {
    t.type(
      thrownBy(() => createBinder(declared).bind(value)),
      BindingError,
      JSON.stringify(declared),
    )
  }
})

t.test('wrong input throws a BindingError with every fault', async (t) => {
  const wrong = { name: {}, lines: [{ n: 'x' }] }
  for (const error of [
    thrownBy(() => binder.bind(wrong)),
    thrownBy(() => binder.parse(JSON.stringify(wrong))),
    await binder.bindAsync(wrong).catch((thrown) => thrown),
  ]) {
    t.ok(error instanceof BindingError && error instanceof Error)
    t.equal(error.message, 'body/name must be string, body/lines/0/n must be integer')
    t.has(error.validation, [
      { instancePath: '/name', keyword: 'type' },
      { instancePath: '/lines/0/n', keyword: 'type' },
    ])
  }
})

t.test('empty, broken and poisoned input is a syntax error', async (t) => {
  const lenient = createBinder({})
  for (const input of ['', raw(''), ' ', '{"a":', Buffer.of(0x22, 0xe9, 0x22), '{"__proto__":{}}']) {
    const error = thrownBy(() => lenient.parse(input))
    t.type(error, BindingError)
    t.equal(error.code, 'FST_ERR_CTP_INVALID_JSON_BODY')
    t.equal(error.validation.length, 1)
  }
})

t.test('schemas and ajv stand in for addSchema and the server option', async (t) => {
  const options = {
    schemas: [{ $id: 'sku', ...string, format: 'sku' }],
    ajv: { customOptions: { formats: { sku: /^A/ }, coerceTypes: false } },
  }
  const skus = createBinder(list(ref('sku#')), options)
  t.strictSame(skus.parse('[" A1"]'), ['A1'])
  t.throws(() => skus.parse('["B1",1]'), { message: 'body/0 must match format "sku", body/1 must be string' })
  t.throws(() => createBinder(ref('sku#')), /can't resolve reference.*"schemas" option/)
  t.throws(() => createBinder(string, { schemas: [string] }), /each with an \$id/)
})

t.test('a converter has no request, and its bug is no BindingError', async (t) => {
  const bug = new RangeError('bug')
  const using = (convert) =>
    createBinder(object({ a: { ...string, 'x-convert': 'own' } }), { converters: [{ name: 'own', convert }] })
  t.strictSame(using((_, { source, request }) => [source, request]).parse('{"a":""}'), { a: ['json', undefined] })
  const error = thrownBy(() =>
    using(() => {
      throw bug
    }).parse('{"a":""}'),
  )
  t.notOk(error instanceof BindingError)
  t.match(error.message, /own.*body\/a/)
  t.equal(error.cause, bug)
})

t.test('a converter may call the binder again', async (t) => {
  const embedded = {
    name: 'embedded',
    convert(json, context) {
      try {
        return nested.parse(json)
      } catch (error) {
        return context.fail(`must hold a message (${error.validation.length})`)
      }
    },
  }
  const nested = createBinder(
    object({ before: string, inner: { ...string, 'x-convert': 'embedded' }, after: list(integer) }),
    { converters: [embedded] },
  )
  const wrap = (depth, inner) => JSON.stringify({ before: ` level ${depth}`, inner, after: [depth, `${depth}`] })
  const level = (depth, more) => ({ before: `level ${depth}`, ...more, after: [depth, depth] })
  const three = wrap(1, wrap(2, wrap(3)))
  const expected = level(1, { inner: level(2, { inner: level(3) }) })
  identical(t, nested.parse(three), expected)
  identical(t, nested.bind(JSON.parse(three)), expected)
  t.throws(() => nested.parse('{"inner":"{\\"after\\":[{},{}]}","after":["x"]}'), {
    message: 'body/inner must hold a message (2), body/after/0 must be integer',
  })
  identical(t, nested.parse(three), expected)
})
