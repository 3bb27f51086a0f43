// Starts an app with Adyen's routes once. Neither Fastify nor the plugin is loaded before the clock starts.
import { createRequire } from 'node:module'
import { readJob } from '../support/child.mjs'
import { adyen } from '../workloads/adyen.mjs'

const require = createRequire(import.meta.url)
const { shared, withPlugin } = readJob()
const { routes, schemas, stockAjvOptions } = adyen(shared)

const start = performance.now()
const microsecondsSoFar = () => (performance.now() - start) * 1000

const app = require('fastify')(withPlugin ? {} : { ajv: { customOptions: stockAjvOptions } })
if (withPlugin) await app.register(require('../../dist/plugin/index.mjs').bindingPlugin)
for (const schema of schemas) app.addSchema(schema)
for (const { method, url, schema } of routes)
  app.route({ method, url, schema: { body: schema }, handler: async () => 'ok' })
await app.ready()
const ready = microsecondsSoFar()

// Work that start-up only put off shows in the first requests.
for (const { method, url, bodies } of routes) {
  for (const payload of bodies) {
    const headers = { 'content-type': 'application/json' }
    const response = await app.inject({ method, url: url.replace(/:\w+/g, '1'), headers, payload })
    if (response.statusCode !== 200) throw new Error(`${method} ${url} refused an example: ${response.body}`)
  }
}
const answered = microsecondsSoFar()

await app.close()
process.send({ ready, answered })
