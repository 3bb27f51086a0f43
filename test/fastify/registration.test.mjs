import bindingPlugin from 'fastify-binding'
import t from 'tap'
import { boundApp, createApp, date, echo, integer, list, object, post, raw, ref, string } from '../support/app.mjs'

const body = object({ a: string })
const bound = async (app, url) => (await post(app, url, { a: ' a ' })).json().body?.a

t.test('register need not be awaited', async (t) => {
  const app = createApp()
  app.register(bindingPlugin)
  app.post('/', { schema: { body } }, echo)
  app.post('/override', { schema: { body }, config: { binding: { trim: false } } }, echo)
  app.post('/off', { schema: { body }, config: { binding: false } }, echo)
  const converters = [{ name: 'length', convert: (text) => text.length }]
  app.post(
    '/own',
    { schema: { body: object({ a: { ...string, 'x-convert': 'length' } }) }, config: { binding: { converters } } },
    echo,
  )
  app.register(async (child) => child.post('/child', { schema: { body } }, echo))
  for (const [url, expected] of Object.entries({
    '/': 'a',
    '/override': ' a ',
    '/off': ' a ',
    '/own': 1,
    '/child': 'a',
  })) {
    t.equal(await bound(app, url), expected, url)
  }
  t.equal((await post(app, '/', raw('\ufeff{"a":1}'), { 'content-type': 'application/a+json' })).json().body.a, '1')
})

t.test('a mistake stops start-up when register was not awaited, too', async (t) => {
  for (const [route, expected] of [
    [{ schema: { body: { ...string, 'x-convert': 'nope' } } }, /POST.*\/orders.*"nope"/],
    [{ schema: { body }, config: { binding: { trimm: false } } }, /POST.*\/orders.*"trimm"/],
    [{ config: { binding: { trimm: false } } }, /POST.*\/orders.*"trimm"/],
  ]) {
    const app = createApp()
    app.register(bindingPlugin)
    app.post('/orders', route, echo)
    await t.rejects(app.ready(), expected)
  }
})

t.test('child scopes bind, with prefixes and schemas that are added later', async (t) => {
  const app = await boundApp(t)
  app.post('/before', { schema: { body: ref('late#') } }, echo)
  for (const [prefix, a] of [
    ['/text', string],
    ['/list', list(string)],
  ]) {
    app.register(
      async (child) => {
        child.addSchema({ $id: 'own', ...object({ a }) })
        child.post('/', { schema: { body: ref('own#') } }, echo)
        child.register(
          async (inner) => {
            inner.addSchema({ $id: 'inner', allOf: [ref('own#')] })
            inner.route({ method: ['PUT', 'POST'], url: '/:id', schema: { body: ref('inner#') }, handler: echo })
          },
          { prefix: '/inner' },
        )
      },
      { prefix },
    )
  }
  app.addSchema({ $id: 'late', ...body })
  for (const url of ['/before', '/text', '/text/', '/text/inner/1']) t.equal(await bound(app, url), 'a', url)
  for (const url of ['/list', '/list/inner/1']) t.strictSame(await bound(app, url), ['a'], url)
})

t.test('registered in a child, it leaves the parent and the siblings alone', async (t) => {
  const app = createApp()
  app.register(async (child) => {
    await child.register(bindingPlugin)
    child.post('/inside', { schema: { body } }, echo)
  })
  app.register(async (child) => child.post('/sibling', { schema: { body } }, echo))
  app.post('/parent', { schema: { body } }, echo)
  t.equal(await bound(app, '/inside'), 'a')
  for (const url of ['/sibling', '/parent']) {
    t.equal(await bound(app, url), ' a ', url)
    t.equal((await post(app, url, {}, { 'content-type': 'application/a+json' })).statusCode, 415)
  }
})

t.test('it reaches earlier routes of its own scope, but no earlier child', async (t) => {
  const app = createApp()
  app.post('/earlier', { schema: { body } }, echo)
  await app.register(async (child) => child.post('/child', { schema: { body } }, echo))
  await app.register(bindingPlugin)
  t.equal(await bound(app, '/earlier'), 'a')
  t.equal(await bound(app, '/child'), ' a ')
})

t.test('a compiler that would turn binding off is refused, or warned of', async (t) => {
  const passAll = () => () => true
  const early = createApp().setValidatorCompiler(passAll)
  await t.rejects(early.register(bindingPlugin).ready(), /validator compiler of its own/)
  const late = await boundApp(t)
  await late.setValidatorCompiler(passAll).ready()
  t.match(late.logged, [{ msg: /setValidatorCompiler has replaced binding/ }])
})

t.test("a route's or a child's own compiler is left alone", async (t) => {
  const app = await boundApp(t)
  const validatorCompiler = () => (sent) => ({ value: { a: `own${sent.a}` } })
  app.post('/route', { schema: { body }, validatorCompiler }, echo)
  app.register(async (child) =>
    child.setValidatorCompiler(validatorCompiler).post('/child', { schema: { body } }, echo),
  )
  app.post('/', { schema: { body } }, echo)
  for (const url of ['/route', '/child']) t.equal(await bound(app, url), 'own a ', url)
  t.equal(await bound(app, '/'), 'a')
  t.strictSame(app.logged, [])
})

t.test('validateInput answers yes or no, and leaves its input alone', async (t) => {
  const app = await boundApp(t)
  const schema = object({ on: date, n: { ...integer, default: 1 } }, { required: ['on'] })
  app.post('/', { schema: { body: schema } }, async (request) => {
    const input = { on: ' 2/1/2024' }
    for (const how of ['body', schema, object({ on: date })]) {
      t.equal(request.validateInput(input, how), true)
      t.equal(request.validateInput({ on: 'soon' }, how), false)
    }
    t.strictSame(input, { on: ' 2/1/2024' })
    const validate = request.compileValidationSchema(schema)
    t.equal(validate({}), false)
    t.match(validate.errors, [{ keyword: 'required' }])
    t.equal(validate(input), true)
    t.equal(validate.errors, null)
    return request.body
  })
  t.strictSame((await post(app, '/', { on: '3/1/2024' })).json(), { on: '2024-01-03T00:00:00.000Z', n: 1 })
})

t.test("validateInput knows the route's own converters", async (t) => {
  const app = await boundApp(t)
  const converters = [{ name: 'even', convert: (n, { fail }) => (n % 2 ? fail('must be even') : n) }]
  app.get('/:id', { config: { binding: { converters } } }, async (request) =>
    [1, 2].map((n) => request.validateInput(n, { ...integer, 'x-convert': 'even' })),
  )
  t.strictSame((await app.inject('/1')).json(), [false, true])
})

t.test('an unknown route is still a 404', async (t) => {
  const app = await boundApp(t)
  for (const type of ['application/json', 'application/a+json'])
    t.equal((await post(app, '/nowhere', {}, { 'content-type': type })).statusCode, 404)
})
