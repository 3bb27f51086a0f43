import { validatorCompiler as zodCompiler } from 'fastify-type-provider-zod'
import { z } from 'zod'
import { ann, echo, get, goodAndBad, object, person, post, postTo, TEXT, takes, WHOLE } from './drop-in-kit.mjs'

/** Apps with ordinary routes and schemas. */
export const routeApps = {
  'a body schema': {
    routes: takes(person()),
    requests: [
      ...goodAndBad,
      post({ name: 7, age: '40', other: [' x '] }),
      post([]),
      post('null'),
      { method: 'POST', url: '/' },
    ],
    statuses: [200, 400, 400, 200, 400, 400, 400],
  },
  'the messages of common keywords': {
    routes: takes(
      object({
        a: { ...TEXT, minLength: 2 },
        b: { ...WHOLE, maximum: 5 },
        c: { ...TEXT, pattern: '^x$' },
        d: { ...TEXT, format: 'email' },
        e: { type: 'array', maxItems: 1 },
        f: { not: { const: 1 } },
        g: { type: 'array', uniqueItems: true },
        h: { enum: ['x', 'y'] },
        i: { const: 'x' },
      }),
    ),
    requests: Object.entries({ a: 'x', b: 6, c: 'y', d: 'x', e: [1, 2], f: 1, g: [1, 1], h: 'z', i: 'z' }).map(
      ([key, value]) => post({ [key]: value }),
    ),
    statuses: Array(9).fill(400),
  },
  'defaults and closed objects': {
    routes: takes(object({ size: { ...WHOLE, default: 10 }, name: TEXT }, { additionalProperties: false })),
    requests: [post({ name: 'Ann', other: 1 }), post({ size: 2 })],
    statuses: [200, 200],
  },
  'queries, parameters and headers': {
    routes(app) {
      const schema = {
        params: object({ id: WHOLE }),
        querystring: object({
          page: { ...WHOLE, default: 1 },
          tags: { type: 'array', items: TEXT },
          on: { type: 'boolean' },
        }),
        headers: object({ 'X-Count': WHOLE }, { required: ['X-Count'] }),
      }
      app.get('/:id', { schema }, async ({ params, query, headers }) => ({ params, query, headers }))
    },
    requests: [
      ...['/1', '/1?tags=a&on=true&other.key=x', '/1?tags=a&tags=b', '/x', '/1?page=x'].map((url) =>
        get(url, { 'x-count': '3' }),
      ),
      get('/1'),
    ],
    statuses: [200, 200, 200, 400, 400, 400],
  },
  'routes with no schema': {
    routes: (app) => app.all('/*', echo),
    requests: [post({ a: ' 1 ', d: '03/04/2025' }), post('7'), get('/a%20b?x[y]=1&z=%20'), post('<a/>', 'text/xml')],
    statuses: [200, 200, 200, 415],
  },
  'shared schemas, added in the root and in a child': {
    routes(app) {
      app.addSchema({ $id: 'person', ...person() })
      app.register(async (child) => {
        child.addSchema({ $id: 'team', ...object({ lead: { $ref: 'person#' } }) })
        takes({ $ref: 'team#' })(child)
      })
    },
    requests: [post({ lead: ann }), post({ lead: {} })],
    statuses: [200, 400],
  },
  'response schemas': {
    routes(app) {
      const response = { 200: object({ name: TEXT }), 400: object({ code: TEXT }) }
      app.post('/', { schema: { body: person(), response } }, async ({ body }) => body)
    },
    requests: goodAndBad,
    statuses: [200, 400, 400],
  },
  'HEAD routes': {
    routes(app) {
      const schema = { querystring: object({ page: WHOLE }) }
      app.get('/', { schema }, echo)
      app.head('/own', { schema }, async () => '')
    },
    requests: ['/?page=1', '/?page=x', '/own?page=1', '/own?page=x'].map((url) => ({ method: 'HEAD', url })),
    statuses: [200, 400, 200, 400],
  },
  'a route with several methods': {
    routes: (app) =>
      app.route({ method: ['PUT', 'PATCH', 'DELETE'], url: '/', schema: { body: person() }, handler: echo }),
    requests: [
      { ...post(ann), method: 'PATCH' },
      { ...post({}), method: 'DELETE' },
      { method: 'DELETE', url: '/' },
    ],
    statuses: [200, 400, 400],
  },
  "a child scope with Zod's compiler": {
    routes(app) {
      app.register(async (child) => takes(z.object({ name: z.string() }))(child.setValidatorCompiler(zodCompiler)))
      app.post('/outer', { schema: { body: person() } }, echo)
    },
    requests: [post({ name: ' Ann ' }), post({ name: 7 }), postTo('/outer', {})],
    statuses: [200, 400, 400],
  },
  'a route with a compiler of its own': {
    routes: takes(z.object({ name: z.string() }), { validatorCompiler: zodCompiler }),
    requests: [post({ name: ' Ann ' }), post({ name: 7 })],
    statuses: [200, 400],
  },
  'config: { binding: false }': {
    routes: takes(object({ name: TEXT, age: WHOLE, day: { ...TEXT, format: 'date' } }), { config: { binding: false } }),
    requests: [
      post({ name: ' Ann ', age: null, day: '2025-04-03' }),
      post({ age: 'x', day: '03/04/2025' }),
      post('{'),
      post(''),
      post(ann, 'application/ld+json'),
      post(`{"a":${'['.repeat(200)}${']'.repeat(200)}}`),
      post(Buffer.from('{"name":"\xa3"}', 'latin1')),
    ],
    statuses: [200, 400, 400, 400, 415, 200, 200],
  },
  'versioned routes': {
    routes(app) {
      takes(person(), { constraints: { version: '1.0.0' } })(app)
      takes(object({ id: WHOLE }, { required: ['id'] }), { constraints: { version: '2.0.0' } })(app)
      takes(person(), { constraints: { version: '3.0.0' }, config: { binding: false } })(app)
    },
    requests: [
      ['1.x', ann],
      ['2.x', ann],
      ['2.x', { id: '1' }],
      ['3.x', { name: ' Ann ' }],
      ['4.x', ann],
    ].map(([version, body]) => post(body, 'application/json', { headers: { 'accept-version': version } })),
    statuses: [200, 400, 200, 200, 404],
  },
}
