// Serves one scenario on loopback until its parent lets go. Answers each message with the work done so far.
import Fastify from 'fastify'
import { readJob } from '../support/child.mjs'
import { scenarios } from './scenarios.mjs'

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
