import plugin, { bindingPlugin } from 'fastify-binding'
import bindWith from './bind-with.cjs'

await bindWith({ default: plugin, named: bindingPlugin, promise: import('fastify-binding') })
