// Set-ups that would leave a check silently off.
import { createBinder } from 'fastify-binding'
import t from 'tap'
import { boundApp, object, string } from '../support/app.mjs'

t.test('a tag that is gathered', async (t) => {
  const kind = { ...string, 'x-convert': 'role', 'x-from': { role: 'headers:x-role' } }
  const options = {
    converters: [{ name: 'role', convert: ({ role }) => role }],
    types: { Actor: { discriminator: 'kind', variants: { user: class {}, admin: class {} } } },
  }
  t.throws(() => createBinder(object({ kind }, { 'x-type': 'Actor' }), options), /a tag has one source/)
})

t.test('an if that reads $data outside its value', async (t) => {
  const to = { if: object({ country: { const: { $data: '/home' } } }), else: { required: ['customs'] } }
  t.throws(() => createBinder(object({ to }), { ajv: { customOptions: { $data: true } } }), /outside its own value/)
})

t.test('a converter that only one of two versions of a route has', async (t) => {
  const app = await boundApp(t)
  const schema = { body: { ...string, 'x-convert': 'own' } }
  const binding = { converters: [{ name: 'own', convert: String }] }
  app.post('/', { schema, constraints: { version: '1.0.0' }, config: { binding } }, async () => '')
  app.post('/', { schema, constraints: { version: '2.0.0' } }, async () => '')
  await t.rejects(app.ready(), /unknown converter "own"/)
})
