import t from 'tap'
import {
  asIs,
  boolean,
  check,
  date,
  from,
  instance,
  integer,
  list,
  number,
  object,
  refused,
  serve,
  string,
  table,
} from './kit.mjs'

const UUID = '0b9f6d0e-5c1a-4f6b-9a53-7d2e8c4b1a90'
const BAD = refused('params/value')
const serveValue = (t, schema, options, more) =>
  serve(t, { params: object({ value: schema }) }, { options, ...more, route: { url: '/at/:value', ...more?.route } })
const notFound = (app) => app.setNotFoundHandler((request, reply) => reply.code(404).send(`no page at ${request.url}`))

class Sku {
  range
  item

  static convert(text, context) {
    const [, range, item] = /^([A-Z]+)-(\d+)$/.exec(text) ?? context.fail('must be a code such as AB-12')
    return instance(Sku, { range, item: Number(item) })
  }
}

for (const [name, schema, good, bad, options] of [
  ['boolean', boolean, { true: true, FALSE: false, 1: true, 0: false, On: true, no: false }, ['2', 'y', 'null']],
  ['uuid', { ...string, format: 'uuid' }, { [UUID]: UUID, [`%20${UUID}`]: UUID }, ['42', UUID.slice(1), `${UUID}0`]],
  [
    'integer',
    integer,
    { 42: 42, '-7': -7, '007': 7, '%2042': 42, 9007199254740991: 2 ** 53 - 1 },
    ['4.5', '0x10', '42abc', '1,000', 'NaN', '9007199254740992', '9007199254740993'],
  ],
  ['double', { ...number, format: 'double' }, { 1.5: 1.5, '-1e300': -1e300 }, ['Infinity', '1e999', '1,5', '1.2.3']],
  ['float', { ...number, format: 'float' }, { 0.1: 0.1, '3e38': 3e38 }, ['4e38', '-4e38']],
  ['decimal', { ...number, format: 'decimal', multipleOf: 0.01 }, { 4.35: 4.35 }, ['4.351', 'ten']],
  [
    'exact decimal',
    { ...number, 'x-convert': 'decimal' },
    { '12345678901234567890.10': '12345678901234567890.10' },
    ['x'],
  ],
  ['date', date, { '2025-04-03': new Date('2025-04-03'), '03%2F04%2F2025': new Date('2025-04-03') }, ['31-02-2025']],
  ['enum', { enum: ['open', 'shut'] }, { 'open%20': 'open' }, ['Open', 'ajar']],
  ['text', string, { '007': '007', true: 'true', null: 'null', 'a+b': 'a+b', '%2541': '%41', 'Zo%C3%AB': 'Zoë' }, []],
  ['id or slug', { anyOf: [integer, { ...string, pattern: '^[a-z]+$' }] }, { 7: 7, me: 'me' }, ['7x']],
  ['list', list(integer, { 'x-split': ',' }), { '1,2,3': [1, 2, 3], 4: [4] }, []],
  [
    'class',
    { ...string, 'x-type': 'Sku' },
    { 'AB-12': instance(Sku, { range: 'AB', item: 12 }) },
    ['12'],
    { types: { Sku } },
  ],
]) {
  t.test(name, async (t) => {
    await table(t, await serveValue(t, schema, options), 'params', (text) => `/at/${text}`, [
      ...Object.entries(good).map(([text, value]) => [text, { value }]),
      ...bad.map((text) => [text, BAD]),
    ])
  })
}

t.test('every integer width holds its range', async (t) => {
  for (const bits of [8n, 16n, 32n, 64n]) {
    for (const [format, least, most] of [
      [`int${bits}`, -(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n],
      [`uint${bits}`, 0n, 2n ** bits - 1n],
    ]) {
      const [toModel, more] = bits === 64n ? [BigInt, { 'x-convert': 'bigint' }] : [Number, {}]
      await table(t, await serveValue(t, { ...integer, format, ...more }), 'params', (text) => `/at/${text}`, [
        [`${least}`, { value: toModel(least) }],
        [`${most}`, { value: toModel(most) }],
        [`${least - 1n}`, BAD],
        [`${most + 1n}`, BAD],
      ])
    }
  }
})

t.test('a parameter is converted once, and knows its source', async (t) => {
  const calls = []
  const convert = (value, { source, raw }) => calls.push([value, source, raw])
  const send = await serveValue(t, { ...number, 'x-convert': 'note' }, { converters: [{ name: 'note', convert }] })
  await send('/at/2.50')
  t.strictSame(calls, [[2.5, 'params', '2.50']])
})

t.test('a blank parameter does not bind, whatever the schema or the blank policy', async (t) => {
  for (const blank of ['keep', 'absent', 'null']) {
    for (const schema of [string, { type: ['string', 'null'] }, { ...string, default: 'x' }, integer, date]) {
      const send = await serveValue(t, schema, { blank })
      await table(
        t,
        send,
        'params',
        asIs,
        ['/at/%20', '/at/%09%C2%A0%E2%80%8B', '/at/'].map((url) => [url, BAD]),
      )
    }
  }
  check(t, await (await serveValue(t, { ...string, 'x-trim': false }))('/at/%20'), 'params', { value: ' ' })
})

t.test('optional, wildcard, adjoining and undeclared parameters', async (t) => {
  for (const [url, properties, rows] of [
    [
      '/p/:page?',
      { page: { ...integer, default: 1 } },
      [
        ['/p', { page: 1 }],
        ['/p/3', { page: 3 }],
      ],
    ],
    [
      '/f/*',
      { '*': string },
      [
        ['/f/a/b.txt', { '*': 'a/b.txt' }],
        ['/f/', { '*': '' }],
      ],
    ],
    ['/f/*', { path: from('*', list(string, { 'x-split': '/' })) }, [['/f/a/b', { path: ['a', 'b'] }]]],
    [
      '/:x-:y',
      { x: integer, y: integer },
      [
        ['/1-2', { x: 1, y: 2 }],
        ['/a-b', refused('params/x', 'params/y')],
      ],
    ],
    ['/:id/:rest', { id: integer }, [['/1/%202', { id: 1, rest: ' 2' }]]],
  ]) {
    await table(t, await serve(t, { params: object(properties) }, { route: { url } }), 'params', asIs, rows)
  }
})

t.test("invalidParams: 404 reaches the app's not-found handler", async (t) => {
  const schema = {
    params: object({ id: integer, sku: { ...string, 'x-type': 'Sku' } }),
    querystring: object({ n: integer }),
  }
  for (const [label, options, route] of [
    ['as an option', { invalidParams: 404 }],
    ['for one route', {}, { config: { binding: { invalidParams: 404 } } }],
    ['with problem details', { invalidParams: 404, errors: 'problem' }],
  ]) {
    const setting = { options: { types: { Sku }, ...options }, route: { url: '/:id/:sku', ...route }, setUp: notFound }
    const send = await serve(t, schema, setting)
    for (const url of ['/x/A-1', '/%20/A-1', '/1/x', '/x/A-1?n=x']) {
      const { status, text } = await send(url)
      t.strictSame([status, text], [404, `no page at ${url}`], `${label}: ${url}`)
    }
    t.equal((await send('/1/A-1')).status, 200)
    t.equal((await send('/1/A-1?n=x')).status, 400, 'a fault elsewhere is still a 400')
  }
})

t.test('invalidParams: 404 with the stock handler, a body, x-from, load and a route that opts back', async (t) => {
  const options = {
    invalidParams: 404,
    converters: [{ name: 'none', load: async (_, { fail }) => fail('must exist') }],
  }
  const stock = await (await serveValue(t, integer, options))('/at/x')
  t.strictSame([stock.status, JSON.parse(stock.text).message], [404, 'Route GET:/at/x not found'])

  const post = await serve(t, { body: object({ id: from('params:id', integer) }) }, { options, route: { url: '/:id' } })
  t.equal((await post({ method: 'POST', url: '/x', payload: {} })).status, 404)
  t.equal((await (await serveValue(t, { ...integer, 'x-convert': 'none' }, options))('/at/1')).status, 404)

  const strict = await serveValue(t, integer, options, { route: { config: { binding: { invalidParams: 400 } } } })
  check(t, await strict('/at/x'), 'params', BAD)
  await t.rejects(serveValue(t, integer, { invalidParams: 422 }), /invalidParams/)
})

t.test('only a regex in the path falls through to a sibling', async (t) => {
  const setUp = (app) => {
    notFound(app)
    app.get('/products/:slug', async ({ params }) => `slug ${params.slug}`)
  }
  const schema = { params: object({ id: { ...integer, format: 'int32' } }) }
  const send = await serve(t, schema, {
    options: { invalidParams: 404 },
    route: { url: '/products/:id(^\\d+$)' },
    setUp,
  })
  await table(t, send, 'params', asIs, [
    ['/products/42', { id: 42 }],
    ['/products/teapot', 'slug teapot'],
    ['/products/42-cups', 'slug 42-cups'],
    ['/products/9999999999', 'no page at /products/9999999999'],
  ])
})
