import { readFileSync } from 'node:fs'
import t from 'tap'
import { ajvApps } from './drop-in-ajv.mjs'
import { different, optsOut } from './drop-in-different.mjs'
import { hookApps } from './drop-in-hooks.mjs'
import { answersOf, object, post, postTo, TEXT, takes } from './drop-in-kit.mjs'
import { parserApps } from './drop-in-parsers.mjs'
import { routeApps } from './drop-in-routes.mjs'

const withoutMessage = ({ status, body }) => ({ status, body: { ...body, message: undefined } })

function optedOut(app) {
  const routes = (instance) => {
    instance.addHook('onRoute', (route) => {
      route.config = { ...route.config, binding: false }
    })
    return app.routes(instance)
  }
  return { ...app, routes }
}

// These answer alike with and without the plugin. `statuses` proves that each request tests what it is meant to.
for (const [name, app] of Object.entries({ ...routeApps, ...hookApps, ...parserApps, ...ajvApps })) {
  t.test(`alike: ${name}`, async (t) => {
    const compared = (answers) => (app.ignoresMessages ? answers.map(withoutMessage) : answers)
    const stock = await answersOf(app, false)
    t.strictSame(
      stock.map(({ status }) => status),
      app.statuses,
      'stock Fastify answers as the case expects',
    )
    t.strictSame(compared(await answersOf(app, {})), compared(stock), 'the plugin answers the same')
  })
}

const manual = readFileSync(new URL('../../docs/migrating.md', import.meta.url), 'utf8')

for (const [name, difference] of Object.entries(different)) {
  t.test(`different: ${name}`, async (t) => {
    const app = { ...difference, requests: [difference.request] }
    const [stock] = await answersOf(app, false)
    t.match(stock, difference.stock, 'stock Fastify')
    t.match((await answersOf(app, {}))[0], difference.plugin, 'with the plugin')
    t.ok(manual.includes(`| ${name}`), 'docs/migrating.md lists it')
    if (!difference.restore) return
    const [restored] = await (optsOut(difference) ? answersOf(optedOut(app), {}) : answersOf(app, difference.restore))
    t.strictSame(restored, stock, 'restored')
  })
}

t.test('a child scope made before the plugin stays stock, and checked', async (t) => {
  const route = takes(object({ a: TEXT }, { required: ['a'] }))
  const app = {
    before: (instance) => instance.register(async (child) => route(child), { prefix: '/early' }),
    routes: route,
    requests: [postTo('/early', { a: ' x ' }), postTo('/early', {}), post({ a: ' x ' })],
  }
  const [early, wrong, late] = await answersOf(app, {})
  t.strictSame([early.body.body, wrong.status, late.body.body], [{ a: ' x ' }, 400, { a: 'x' }])
})

t.test('a route declared before the plugin in the same scope is bound', async (t) => {
  const before = (app) => void takes(object({ a: TEXT }, { required: ['a'] }))(app)
  const [good, wrong] = await answersOf({ before, requests: [post({ a: ' x ' }), post({})] }, {})
  t.strictSame([good.body.body, wrong.status], [{ a: 'x' }, 400])
})

t.test('a keyword of a newer draft is never silently ignored', async (t) => {
  const routes = takes(object({ a: { type: 'array', prefixItems: [TEXT] } }))
  t.match(await answersOf({ routes, requests: [] }, {}), [{ status: 'no start', body: /\$schema/ }])
})

t.test('a later setValidatorCompiler takes over, and is logged', async (t) => {
  const lines = []
  const app = {
    server: () => ({ logger: { level: 'warn', stream: { write: (line) => lines.push(JSON.parse(line).msg) } } }),
    routes: (instance) => takes(object({ a: TEXT }))(instance.setValidatorCompiler(() => () => true)),
    requests: [post({ a: ' x ' })],
  }
  t.strictSame((await answersOf(app, {}))[0].body.body, { a: ' x ' })
  t.match(lines, [/setValidatorCompiler has replaced binding/])
})
