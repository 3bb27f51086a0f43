import { createBinder } from 'fastify-binding'
import t from 'tap'
import {
  asIs,
  captureLog,
  check,
  closed,
  date,
  from,
  integer,
  json,
  list,
  nextTurn,
  object,
  query,
  refused,
  serve,
  string,
  table,
  watchRejections,
  watchWaiting,
} from './kit.mjs'

const user = from('provider:user', {})
const KINDS = {
  sync: (provider) => provider,
  async: (provider) => async (request) => nextTurn().then(() => provider(request)),
}

for (const [kind, as] of Object.entries(KINDS)) {
  t.test(`${kind}: the value is trusted, not converted and not checked`, async (t) => {
    for (const [value, schema] of [
      [new Map(), object({ id: integer }, { required: ['id'] })],
      [' 3/4/2025 ', date],
      ['', { ...string, minLength: 1, 'x-convert': 'uppercase' }],
      ...[null, 0, false].map((falsy) => [falsy, { ...string, default: 'x' }]),
    ]) {
      const body = closed({ user: from('provider:user', schema) }, { required: ['user'] })
      const send = await serve(t, { body }, { options: { providers: { user: as(() => value) } } })
      t.equal((await send(json({ user: 'forged' }))).request?.body.user, value)
    }
  })

  t.test(`${kind}: with no value, the field is absent, defaulted or missing`, async (t) => {
    const options = { providers: { user: as(() => undefined) } }
    for (const [body, expected] of [
      [object({ user }), {}],
      [object({ user: { ...user, default: 'guest' } }), { user: 'guest' }],
      [object({ user }, { required: ['user'] }), refused("body must have required property 'user'")],
    ]) {
      check(t, await (await serve(t, { body }, { options }))(json({ user: 'forged' })), 'body', expected)
    }
  })

  t.test(`${kind}: it runs once for a request, and only where it is used`, async (t) => {
    const calls = []
    const providers = { user: as((request) => calls.push(request.url)), unused: () => calls.push('unused') }
    const line = { anyOf: [object({ user, a: integer }, { required: ['a'] }), object({ user })] }
    const schema = { querystring: object({ user }), body: object({ user, n: integer, lines: list(line) }) }
    const send = await serve(t, schema, { options: { providers } })
    const outcome = await send(json({ lines: [{}, { a: 1 }] }, { url: '/?first' }))
    check(t, outcome, 'body', { user: 1, lines: [{ user: 1 }, { a: 1, user: 1 }] })
    t.equal(outcome.request.query.user, 1)
    check(t, await send(json({ n: 'x' }, { url: '/?second' })), 'body', refused('body/n'))
    t.strictSame(calls, ['/?first', '/?second'])
  })

  t.test(`${kind}: it sees what earlier hooks set, for its own request`, async (t) => {
    for (const hook of ['onRequest', 'preValidation']) {
      const signIn = async (request) => {
        request.user = request.query.as
      }
      const options = { providers: { user: as((request) => request.user) } }
      const send = await serve(t, { body: object({ user }) }, { options, setUp: (app) => app.addHook(hook, signIn) })
      const outcomes = await Promise.all(['a', 'b', 'c'].map((name) => send(json({}, query(`as=${name}`)))))
      t.strictSame(
        outcomes.map(({ request }) => request.body.user),
        ['a', 'b', 'c'],
        hook,
      )
    }
  })

  t.test(`${kind}: one that throws is a 500 that reveals nothing`, async (t) => {
    const rejections = watchRejections(t)
    const fail = () => {
      throw new Error('the database is down')
    }
    const providers = { other: KINDS.async(fail), user: as(fail) }
    const model = object({ other: from('provider:other', {}), user })
    for (const [schema, sent] of [
      [{ body: model }, json({})],
      [{ querystring: model }, '/'],
    ]) {
      for (const attachValidation of [false, true]) {
        const { lines, server } = captureLog()
        const send = await serve(t, schema, { options: { providers }, server, route: { attachValidation } })
        const { status, text, request } = await send(sent)
        t.strictSame([status, /database/.test(text), request], [500, false, undefined])
        t.match(lines.join(''), /provider \\"(user|other)\\"/)
      }
    }
    await nextTurn()
    t.strictSame(rejections, [])
  })

  t.test(`${kind}: only an async provider makes the route wait`, async (t) => {
    const { waits, route } = watchWaiting()
    const send = await serve(t, { body: object({ user }) }, { options: { providers: { user: as(() => 'u') } }, route })
    check(t, await send(json({})), 'body', { user: 'u' })
    t.strictSame(waits, [kind === 'async'])
  })
}

t.test('a trusted value is no concern of the checks around it', async (t) => {
  const account = { id: 'not an integer' }
  account.self = account
  const typed = from('provider:user', object({ id: integer }))
  for (const more of [
    { not: { required: ['banned'] } },
    { dependencies: { user: ['n'] } },
    { allOf: [object({ n: integer })] },
  ]) {
    const send = await serve(
      t,
      { body: object({ user: typed, n: integer }, more) },
      { options: { providers: { user: () => account } } },
    )
    t.equal((await send(json({ n: 1 }))).request?.body.user, account, JSON.stringify(more))
  }
})

t.test("a route's providers add to the plugin's, and come first", async (t) => {
  const options = { providers: { user: () => 'outer', clock: () => 'outer' } }
  const route = { config: { binding: { providers: { user: () => 'inner' } } } }
  const send = await serve(t, { querystring: object({ user, now: from('provider:clock') }) }, { options, route })
  await table(t, send, 'query', asIs, [['/?user=forged&user[a]=b', { user: 'inner', now: 'outer' }]])
})

t.test('an unknown provider, or one that is no function, stops start-up', async (t) => {
  await t.rejects(serve(t, { body: object({ user }) }), /properties\/user.*unknown provider "user"/)
  await t.rejects(serve(t, { body: object({ user }) }, { options: { providers: { user: 'u' } } }), /providers\.user/)
})

t.test('without a route, a provider gets no request', async (t) => {
  const binderOf = (as) => createBinder(object({ user }), { providers: { user: as((request) => [request]) } })
  t.strictSame(binderOf(KINDS.sync).parse('{"user":1}'), { user: [undefined] })
  t.strictSame(await binderOf(KINDS.async).parseAsync('{"user":1}'), { user: [undefined] })
  t.strictSame(await binderOf(KINDS.async).bindAsync({}), { user: [undefined] })
  t.throws(() => binderOf(KINDS.async).bind({}), /bindAsync/)
})
