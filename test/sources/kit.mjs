import Fastify from 'fastify'
import bindingPlugin from 'fastify-binding'
import { string } from '../support/app.mjs'

export { boolean, closed, date, instance, integer, list, number, object, string } from '../support/app.mjs'
export const from = (origin, schema = string) => ({ ...schema, 'x-from': origin })

export const query = (text) => ({ url: `/?${text}` })
export const json = (payload, more) => ({ method: 'POST', payload, ...more })
export const form = (payload, more) => ({
  method: 'POST',
  payload,
  headers: { 'content-type': 'application/x-www-form-urlencoded' },
  ...more,
})

/**
 * Starts an app with one route, and gives a function that sends it a request. That resolves to the response, with the
 * `request` that the handler got or the `error` that the error handler did.
 */
export async function serve(t, schema, { options, plugins = [], schemas = [], route, server, setUp } = {}) {
  const app = Fastify(server)
  const outcomes = new Map()
  t.teardown(() => app.close())
  for (const shared of schemas) app.addSchema(shared)
  for (const plugin of plugins) await app.register(...[plugin].flat())
  await app.register(bindingPlugin, options)
  app.setErrorHandler((error, request, reply) => {
    outcomes.set(request.raw, { error })
    reply.send(error)
  })
  await setUp?.(app)
  app.route({
    method: schema.body ? 'POST' : 'GET',
    url: '/',
    schema,
    handler(request, reply) {
      outcomes.set(request.raw, { request })
      reply.send('handled')
    },
    ...route,
  })
  await app.ready()
  return async (sent) => {
    const { statusCode, body, raw } = await app.inject({
      url: '/',
      ...(typeof sent === 'string' ? { url: sent } : sent),
    })
    return { status: statusCode, text: body, ...outcomes.get(raw.req) }
  }
}

class Refusal {
  constructor(faults) {
    this.faults = faults
  }
}

/** A 400 with just these faults. Each is a pattern, or the start of a line such as `body/age must be integer`. */
export const refused = (...faults) => new Refusal(faults)

export const faultLines = (error) =>
  (error?.validation ?? []).map(({ part, instancePath, message }) => `${part}${instancePath} ${message}`)

/** Asserts that `request[part]` is the expected model, or that the answer is the expected refusal. */
export function check(t, { status, text, request, error }, part, expected, label) {
  if (!(expected instanceof Refusal)) return t.strictSame(request ? request[part] : text, expected, label)
  const lines = faultLines(error)
  const fits = (fault, line = '') => (fault instanceof RegExp ? fault.test(line) : `${line} `.startsWith(`${fault} `))
  const faults = expected.faults.map((fault, index) => (fits(fault, lines[index]) ? lines[index] : fault))
  return t.strictSame(
    { status, faults: lines, model: request?.[part] },
    { status: 400, faults, model: undefined },
    label,
  )
}

/** Checks rows of `[sent, expected]`. `toRequest` makes a request of what a row sends. */
export async function table(t, send, part, toRequest, rows) {
  for (const [sent, expected] of rows) {
    check(t, await send(await toRequest(sent)), part, expected, typeof sent === 'string' ? sent : JSON.stringify(sent))
  }
}

export const asIs = (sent) => sent

/** The `server` options that collect log lines, and the lines. */
export function captureLog() {
  const lines = []
  return { lines, server: { logger: { level: 'error', stream: { write: (line) => lines.push(line) } } } }
}

export const nextTurn = () => new Promise((resolve) => setImmediate(resolve))

/** Collects the rejections that nobody handles while the test runs. */
export function watchRejections(t) {
  const reasons = []
  const note = (reason) => reasons.push(reason)
  process.on('unhandledRejection', note)
  t.teardown(() => process.off('unhandledRejection', note))
  return reasons
}

/** The `route` options that note, for each request, whether a microtask ran between validation's two hooks. */
export function watchWaiting() {
  const waits = []
  const preValidation = (request, _reply, done) => {
    queueMicrotask(() => {
      request.raw.hasWaited = true
    })
    done()
  }
  const preHandler = (request, _reply, done) => {
    waits.push(request.raw.hasWaited === true)
    done()
  }
  return { waits, route: { preValidation, preHandler } }
}
