import { fileURLToPath } from 'node:url'
import autoload from '@fastify/autoload'
import Fastify from 'fastify'
import t from 'tap'

const folder = (name) => fileURLToPath(new URL(`autoload/${name}`, import.meta.url))

async function post(t, plugins, options) {
  const app = Fastify()
  t.teardown(() => app.close())
  app.register(autoload, { dir: folder(plugins), options })
  app.register(autoload, { dir: folder('routes') })
  return (await app.inject().post('/events').body({ name: ' Tea ', day: '03/04/2025' })).json()
}

t.test('an ES module that re-exports the plugin, with autoConfig', async (t) => {
  t.strictSame(await post(t, 'esm'), { name: 'Tea', day: '2025-03-04T00:00:00.000Z' })
})

t.test('a CommonJS module that re-exports the package', async (t) => {
  t.strictSame(await post(t, 'cjs'), { name: 'Tea', day: '2025-04-03T00:00:00.000Z' })
})

t.test("autoload's options reach the plugin, and its prefix does no harm", async (t) => {
  t.strictSame(await post(t, 'cjs', { prefix: '/api', trim: false }), {
    name: ' Tea ',
    day: '2025-04-03T00:00:00.000Z',
  })
})
