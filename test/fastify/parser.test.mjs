import bindingPlugin from 'fastify-binding'
import t from 'tap'
import { boundApp, createApp, date, day, echo, integer, object, post, raw, string } from '../support/app.mjs'

const schema = { body: object({ name: string, on: date }) }
const SENT = { name: ' Jo ', on: '2/1/2024' }
const BOUND = { name: 'Jo', on: '2024-01-02T00:00:00.000Z' }

t.test('a preValidation hook sees plain JSON, wherever and whenever it was added', async (t) => {
  const places = {
    route: (app, preValidation) => app.post('/', { schema, preValidation }, echo),
    before: (app, hook) => app.addHook('preValidation', hook).post('/', { schema }, echo),
    after: (app, hook) => app.post('/', { schema }, echo).addHook('preValidation', hook),
    parent: (app, hook) =>
      app.register(async (child) => child.post('/', { schema }, echo)).addHook('preValidation', hook),
  }
  for (const [place, declare] of Object.entries(places)) {
    const app = await boundApp(t)
    const seen = []
    declare(app, async ({ body }) => void seen.push(structuredClone(body)))
    t.strictSame((await post(app, '/', SENT)).json().body, BOUND, place)
    t.strictSame(seen, [SENT], place)
  }
})

t.test('whatever the hook changes is bound and checked', async (t) => {
  const app = await boundApp(t)
  const body = object({ on: date, id: { ...integer, 'x-convert': 'decimal' } })
  const hooks = {
    unwrap: async (request) => {
      request.body = request.body.data
    },
    change: async ({ body }) => void Object.assign(body, body.data, { data: undefined }),
  }
  for (const [name, preValidation] of Object.entries(hooks))
    app.post(`/${name}`, { schema: { body }, preValidation }, echo)
  for (const url of ['/unwrap', '/change']) {
    const sent = raw('{"id":9007199254740993,"on":"1/1/2000","data":{"on":"2/1/2024","id":5}}')
    t.strictSame((await post(app, url, sent)).json().body, { on: BOUND.on, id: '5' }, url)
    t.match(
      (await post(app, url, { on: '1/1/2000', data: { on: 'soon' } })).json(),
      { message: /^body\/on must be a date/ },
      url,
    )
  }
  t.equal((await post(app, '/unwrap', raw('{"data":{"id":9007199254740993}}'))).json().body.id, '9007199254740993')
})

t.test('a preParsing hook may replace the bytes, and later hooks see the model', async (t) => {
  const { Readable } = await import('node:stream')
  const app = await boundApp(t)
  const preParsing = async () => Object.assign(Readable.from([raw(JSON.stringify(SENT))]), { receivedEncodedLength: 2 })
  app.post('/', { schema, preParsing, preHandler: async ({ body }) => void t.type(body.on, Date) }, echo)
  t.strictSame((await post(app, '/', {})).json().body, BOUND)
})

t.test("a JSON parser of the app's own is kept, and its result is bound", async (t) => {
  for (const type of ['application/json', 'application/vnd.own+json', /^application\/.+\+json/]) {
    const addParser = (app) =>
      app.addContentTypeParser(type, { parseAs: 'string' }, async (_request, text) => JSON.parse(text).data)
    const headers = { 'content-type': typeof type === 'string' ? type : 'application/any+json' }
    const orders = {
      before: async (app) => {
        addParser(app)
        await app.register(bindingPlugin)
        app.post('/', { schema }, echo)
      },
      after: async (app) => {
        await app.register(bindingPlugin)
        addParser(app)
        app.post('/', { schema }, echo)
      },
      child: async (app) => {
        await app.register(bindingPlugin)
        app.register(async (child) => {
          addParser(child)
          child.post('/', { schema }, echo)
        })
      },
    }
    for (const [order, setUp] of Object.entries(orders)) {
      const app = createApp()
      await setUp(app)
      t.strictSame((await post(app, '/', { data: SENT }, headers)).json().body, BOUND, `${type} ${order}`)
      t.equal((await post(app, '/', { data: { on: 'soon' } }, headers)).statusCode, 400)
    }
  }
})

t.test('a parser that gives a Date or bytes has them passed on', async (t) => {
  const app = await boundApp(t)
  app.addContentTypeParser('application/json', { parseAs: 'buffer' }, async (_request, bytes) => ({
    name: ' Jo ',
    on: day('2024-01-02'),
    bytes,
  }))
  app.post('/', { schema }, async ({ body }) => ({ ...body, bytes: Buffer.isBuffer(body.bytes) }))
  t.strictSame((await post(app, '/', {})).json(), { ...BOUND, bytes: true })
})

t.test('forms bind only once the app turns them on', async (t) => {
  const form = [raw('name=+Jo+&on=2%2F1%2F2024'), { 'content-type': 'application/x-www-form-urlencoded' }]
  const app = await boundApp(t)
  app.post('/json', { schema }, echo)
  app.register(async (child) => {
    await child.register(import('@fastify/formbody'))
    child.post('/form', { schema }, echo)
  })
  t.equal((await post(app, '/json', ...form)).statusCode, 415)
  t.strictSame((await post(app, '/form', ...form)).json().body, BOUND)
})
