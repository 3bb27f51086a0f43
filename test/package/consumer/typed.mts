import Fastify from 'fastify'
import bindingPlugin, { type BindingOptions, type BindingTypeProvider, defineConverter } from 'fastify-binding'

const link = defineConverter({ name: 'link', format: 'uri', convert: (text: string) => new URL(text) })
const options = { converters: [link] } satisfies BindingOptions
const body = {
  type: 'object',
  required: ['day', 'page'],
  properties: { day: { type: 'string', format: 'date' }, page: { type: 'string', format: 'uri' } },
} as const

const app = Fastify().withTypeProvider<BindingTypeProvider<typeof options>>()
await app.register(bindingPlugin, options)
await app.register(import('fastify-binding'), { trim: false })
// @ts-expect-error: no such policy
await app.register(bindingPlugin, { blank: 'drop' })

app.post('/', { schema: { body }, config: { binding: { trim: false } } }, async (request) => {
  request.body satisfies { day: Date; page: URL }
  // @ts-expect-error: a bound date is no string
  request.body.day satisfies string
})
