// Serves one scenario on loopback until its parent lets go. Answers each message with the work done so far.
import { executionAsyncResource } from 'node:async_hooks'
import Fastify from 'fastify'
import { readJob } from '../support/child.mjs'
import { scenarios } from './scenarios.mjs'

// A full collection while no tick is pending leaves `process.nextTick` on a slow path for good, which costs a fifth of
// the requests. Whether one falls before the first request is chance, so both servers keep a tick alive.
globalThis.keptTick = await new Promise((resolve) => process.nextTick(() => resolve(executionAsyncResource())))

const { name, withPlugin } = readJob()
const { options, route, schema, stockSchema, answer } = scenarios.find((scenario) => scenario.name === name).create()

const app = Fastify()
if (withPlugin) {
  const { bindingPlugin } = await import('../../dist/plugin/index.mjs')
  await app.register(bindingPlugin, options)
}

let requests = 0
app.route({
  ...route,
  schema: withPlugin ? schema : stockSchema,
  handler(request, reply) {
    requests++
    reply.send(String(answer(request)))
  },
})

process.on('disconnect', () => process.exit())
process.on('message', () => {
  const { user, system } = process.cpuUsage()
  process.send({ requests, cpuMicroseconds: user + system })
})
process.send(await app.listen({ host: '127.0.0.1', port: 0 }))
