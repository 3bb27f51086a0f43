import assert from 'node:assert/strict'
import formbody from '@fastify/formbody'
import Fastify from 'fastify'
import bindingPlugin, { BindingError } from 'fastify-binding'

export const REFUSED = Symbol('refused')

/** `{ model }`, where that is REFUSED with a `message` for a BindingError. Any other error is a failure. */
export function attempt(bind, input) {
  try {
    return { model: bind(input) }
  } catch (error) {
    if (!(error instanceof BindingError)) throw error
    return { model: REFUSED, message: error.message }
  }
}

/** As `attempt`, through a route that has this schema for one part. Any status but 200 and 400 is a failure. */
export async function createRoute(part, schema, options) {
  const app = Fastify()
  await app.register(formbody)
  await app.register(bindingPlugin, options)
  let model
  app.post('/', { schema: { [part]: schema } }, async (request) => {
    model = request[part]
    return ''
  })
  return async (request) => {
    const { statusCode, body } = await app.inject({ method: 'POST', url: '/', ...request })
    if (statusCode === 200) return { model }
    assert.equal(statusCode, 400, body)
    return { model: REFUSED, message: JSON.parse(body).message }
  }
}

export const outcomeOf = (model) => (model === REFUSED ? 'refused' : 'bound')
