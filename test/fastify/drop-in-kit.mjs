import Fastify from 'fastify'
import bindingPlugin from 'fastify-binding'
import { object, string as TEXT, integer as WHOLE } from '../support/app.mjs'

export { object, TEXT, WHOLE }

export const person = () => object({ name: { ...TEXT }, age: { ...WHOLE } }, { required: ['name'] })

export const get = (url, headers) => ({ method: 'GET', url, headers })

export function post(payload, type = 'application/json', { url = '/', headers } = {}) {
  const isRaw = typeof payload === 'string' || Buffer.isBuffer(payload)
  return {
    method: 'POST',
    url,
    headers: { 'content-type': type, ...headers },
    payload: isRaw ? payload : JSON.stringify(payload),
  }
}

export const postTo = (url, payload, type) => post(payload, type, { url })

export const ann = { name: 'Ann', age: 40 }
export const goodAndBad = [post(ann), post({ age: 40 }), post({ name: 'Ann', age: 'old' })]

export const withAjv =
  (customOptions, plugins = []) =>
  () => ({ ajv: { customOptions, plugins } })
export const withKeyword = (definition) => withAjv({ keywords: [definition] })

/** JSON would hide the difference between a `Date` and its text. */
function shown(value) {
  return JSON.stringify(value, function (key, each) {
    return this[key] instanceof Date ? `Date ${each}` : each
  })
}

export async function echo({ body, query, params }, reply) {
  reply.type('application/json')
  return shown({ body, query, params })
}

/** Routes for an app with one `POST /` that has this body schema. */
export const takes = (body, more) => (app) => app.post('/', { schema: { body }, ...more }, echo)

/**
 * Builds the app, with the plugin unless `options` is false, and gives its answers to the requests.
 * `before` runs ahead of the plugin's registration, and `routes` after it.
 */
export async function answersOf({ server, before, routes, requests }, options) {
  const app = Fastify(server?.())
  try {
    await before?.(app)
    if (options) await app.register(bindingPlugin, options)
    await routes?.(app)
    await app.ready()
  } catch (error) {
    return [{ status: 'no start', body: error.message }]
  }
  const answers = []
  for (const request of requests) {
    const { statusCode, headers, body } = await app.inject(request)
    const type = headers['content-type']
    answers.push({ status: statusCode, type, body: body && type?.includes('json') ? JSON.parse(body) : body })
  }
  await app.close()
  return answers
}
