import Fastify from 'fastify'
import bindingPlugin, { BindingError, type Bound, createBinder } from 'fastify-binding'

import binding = require('fastify-binding')

const app = Fastify()
app.register(bindingPlugin, { trim: false })
app.register(binding, { trim: false })
// @ts-expect-error: no such policy
app.register(binding.bindingPlugin, { blank: 'drop' })
// @ts-expect-error: no such policy
app.get('/', { config: { binding: { blank: 'drop' } } }, async () => '')

const day = createBinder({ type: 'string', format: 'date' }).bind('03/04/2025')
day satisfies Date
// @ts-expect-error: a bound date is no string
day satisfies string
day satisfies Bound<{ type: 'string'; format: 'date' }>

export function faultsOf(error: unknown): BindingError['validation'] {
  return error instanceof BindingError ? error.validation : []
}
