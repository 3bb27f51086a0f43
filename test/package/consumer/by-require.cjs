const binding = require('fastify-binding')
const bindWith = require('./bind-with.cjs')

bindWith({ default: binding.default, named: binding.bindingPlugin, module: binding })
