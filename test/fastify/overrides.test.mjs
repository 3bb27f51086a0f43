import bindingPlugin from 'fastify-binding'
import t from 'tap'
import {
  boundApp,
  check,
  closed,
  createApp,
  date,
  echo,
  faults,
  integer,
  object,
  post,
  raw,
  ref,
  string,
} from '../support/app.mjs'

const gives = (result, more) => ({ name: result, convert: () => result, ...more })
const builds = (result) => ({ create: () => result })
const onRoute = (binding, outer) => ({ ...outer, route: { config: { binding } } })

t.test('a route overrides single options, and keeps the others', async (t) => {
  const schema = closed({ a: string, b: string, on: date })
  const outer = { blank: 'absent', unknownKeys: 'reject', dates: { order: 'mdy' } }
  await check(
    t,
    schema,
    [
      [
        { a: ' a', b: '', on: '2/1/2024', z: 1 },
        { a: 'a', on: '2024-02-01' },
      ],
    ],
    onRoute({ unknownKeys: 'strip', dates: { as: 'string' } }, outer),
  )
  await check(t, undefined, [[raw('{"a":1,"a":2}'), faults('/a duplicateKeys')]], onRoute({ duplicateKeys: 'reject' }))
})

const outer = {
  converters: [gives('outer', { format: 'shared' }), gives('kept'), gives('old', { name: 'replaced' })],
  types: { Kept: builds('kept'), Replaced: builds('old') },
}
const inner = {
  converters: [gives('inner', { format: 'shared' }), gives('new', { name: 'replaced' })],
  types: { Replaced: builds('new') },
}
const tuple = [
  { format: 'shared' },
  { 'x-convert': 'kept' },
  { 'x-convert': 'replaced' },
  { 'x-type': 'Kept' },
  { 'x-type': 'Replaced' },
]
const schema = { body: { type: 'array', items: tuple.map((keywords) => ({ ...string, ...keywords })) } }
const BY_OUTER = ['outer', 'kept', 'old', 'kept', 'old']
const BY_INNER = ['inner', 'kept', 'new', 'kept', 'new']

t.test('converters and types add to the outer ones and come first, for that route or scope alone', async (t) => {
  const app = await boundApp(t, outer)
  app.post('/route', { schema, config: { binding: inner } }, echo)
  app.register(async (child) => {
    await child.register(bindingPlugin, inner)
    child.post('/scope', { schema }, echo)
    child.post('/scope/route', { schema, config: { binding: outer } }, echo)
    child.register(async (below) => below.addSchema({ $id: 'any' }).post('/below', { schema }, echo))
  })
  app.register(async (child) => {
    child.register(bindingPlugin, inner)
    child.post('/not-awaited', { schema }, echo)
  })
  app.register(async (child) => child.post('/sibling', { schema }, echo))
  app.post('/', { schema }, echo)
  const answer = async (url) => (await post(app, url, [...'abcde'])).json().body
  for (const url of ['/route', '/scope', '/below', '/not-awaited']) t.strictSame(await answer(url), BY_INNER, url)
  for (const url of ['/', '/sibling', '/scope/route']) t.strictSame(await answer(url), BY_OUTER, url)
  t.strictSame(app.logged, [])
})

t.test('what a child adds is unknown outside it', async (t) => {
  const app = await boundApp(t)
  app.register(async (child) => child.register(bindingPlugin, outer))
  app.post('/', { schema }, echo)
  await t.rejects(app.ready(), /unknown format "shared"/)
})

t.test('routes that differ only in a constraint keep their own options', async (t) => {
  const app = await boundApp(t)
  const route = (binding, more) => ({ schema: { body: string }, config: { binding }, ...more })
  app.post('/', route({ trim: false }, { constraints: { version: '1.0.0' } }), echo)
  app.post('/', route(false, { constraints: { version: '2.0.0' } }), echo)
  app.post('/', route(undefined, { constraints: { version: '3.0.0' } }), echo)
  const answers = []
  for (const version of ['1.x', '2.x', '3.x'])
    answers.push((await post(app, '/', ' a', { 'accept-version': version })).json().body)
  t.strictSame(answers, [' a', ' a', 'a'])
})

t.test('an onRoute hook of the app may set config.binding', async (t) => {
  const app = await boundApp(t)
  app.addHook('onRoute', (route) => {
    route.config = { ...route.config, binding: { converters: [gives('hooked')] } }
  })
  app.post('/', { schema: { body: { ...string, 'x-convert': 'hooked' } } }, echo)
  t.equal((await post(app, '/', 'a')).json().body, 'hooked')
})

t.test('binding: false answers as stock Fastify does', async (t) => {
  const apps = [createApp(), await boundApp(t, { errors: 'problem' })]
  for (const app of apps) {
    app.addSchema({ $id: 'day', ...date })
    const body = closed({ a: string, n: integer, on: ref('day#') })
    app.post(
      '/',
      { schema: { body, querystring: object({ q: string }) }, config: { binding: false } },
      async ({ body, query }) => ({ body, query }),
    )
  }
  for (const [sent, headers] of [
    [{ a: ' a ', n: null, on: '2024-01-02', z: 1 }],
    [{ on: '2/1/2024', n: 'x' }],
    [raw('')],
    [raw('{')],
    [raw('{"__proto__":{}}')],
    [Buffer.from('{}', 'utf16le')],
    [{}, { 'content-type': 'application/a+json' }],
    [{}, { 'content-type': 'application/json; charset=koi8-r' }],
    [Buffer.from('{"a":"é"}', 'latin1')],
  ]) {
    const [stock, optedOut] = await Promise.all(apps.map((app) => post(app, '/?q=+a', sent, headers)))
    t.strictSame([optedOut.statusCode, optedOut.json()], [stock.statusCode, stock.json()])
  }
})
