import { readFileSync } from 'node:fs'
import formbody from '@fastify/formbody'
import multipart from '@fastify/multipart'
import Fastify from 'fastify'
import bindingPlugin, { defineConverter } from 'fastify-binding'
import t from 'tap'

const AsyncFunction = (async () => {}).constructor
const sections = readFileSync(new URL('../../docs/sources.md', import.meta.url), 'utf8').split(/^## /m)
const customers = { find: async (id) => (id === 7 ? { id, name: 'Sam' } : undefined) }
const post = (url, payload) => ({ method: 'POST', url, payload })

/** For each section with code, requests and their answers. */
const ANSWERS = {
  'Route parameters': [
    ['/products/42', { byId: 42 }],
    ['/products/teapot', { bySlug: 'teapot' }],
    ['/products/9999999999', 'Route GET:/products/9999999999 not found'],
  ],
  Forms: [[{ ...post('/echo', 'a=1'), headers: { 'content-type': 'application/x-www-form-urlencoded' } }, { a: '1' }]],
  'Values from elsewhere: `x-from`': [
    [
      { method: 'PUT', url: '/people/7', payload: { id: 1, full_name: ' Sam ', d: 1, m: 2, y: 1985 } },
      { id: 7, fullName: 'Sam', born: '1985-02-01T00:00:00.000Z' },
    ],
  ],
  Providers: [[post('/notes', { text: ' Hello ', author: 'forged' }), { text: 'Hello', author: 'sam' }]],
  'Ids to records: `load`': [
    [post('/orders', { customer: 7 }), { customer: { id: 7, name: 'Sam' } }],
    [post('/orders', { customer: 8 }), 'body/customer must be a known customer'],
  ],
}

for (const section of sections) {
  const [heading] = section.split('\n')
  const code = /```js\n(.*?)```/s.exec(section)?.[1]
  if (!code) continue
  t.test(heading, async (t) => {
    const app = Fastify().decorateRequest('user', 'sam')
    t.teardown(() => app.close())
    if (!code.includes('bindingPlugin')) await app.register(bindingPlugin)
    const scope = { app, bindingPlugin, defineConverter, formbody, multipart, customers }
    await new AsyncFunction(...Object.keys(scope), code)(...Object.values(scope))
    app.post('/echo', async (request) => request.body)
    for (const [request, expected] of ANSWERS[heading]) {
      const response = await app.inject(request)
      t.strictSame(response.statusCode === 200 ? response.json() : response.json().message, expected)
    }
  })
}
