const Fastify = require('fastify')

const body = { type: 'object', properties: { name: { type: 'string' }, day: { type: 'string', format: 'date' } } }

/** Prints what a handler gets under each way to name the plugin. */
module.exports = async function bindWith(plugins) {
  const results = {}
  for (const [way, plugin] of Object.entries(plugins)) {
    const app = Fastify()
    app.register(plugin)
    app.post('/', { schema: { body } }, async ({ body }) => ({ ...body, isDate: body.day instanceof Date }))
    results[way] = (await app.inject().post('/').body({ name: ' Tea ', day: '03/04/2025' })).json()
  }
  console.log(JSON.stringify(results))
}
