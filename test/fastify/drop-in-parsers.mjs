import { createHmac } from 'node:crypto'
import { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { gzipSync } from 'node:zlib'
import compress from '@fastify/compress'
import formbody from '@fastify/formbody'
import { ann, echo, get, goodAndBad, object, person, post, postTo, TEXT, takes, WHOLE } from './drop-in-kit.mjs'

const FORM = 'application/x-www-form-urlencoded'

function addOwnParser(app, type = 'application/json') {
  app.addContentTypeParser(type, { parseAs: 'string' }, (_request, text, done) =>
    done(null, { ...JSON.parse(text), parser: 'own' }),
  )
}

/** Apps with media types, parsers and parser options of their own. */
export const parserApps = {
  'a preParsing hook that gives strings': {
    routes(app) {
      app.addHook('preParsing', async (_request, _reply, payload) => Readable.from(await text(payload)))
      takes(person())(app)
    },
    requests: [post({ name: 'Zoë' }), post({})],
    statuses: [200, 400],
  },
  'a preParsing hook that sets the media type of a content map': {
    routes: takes(
      { content: { 'application/json': { schema: person() } } },
      {
        async onRequest({ headers }) {
          headers['x-was'] = headers['content-type']
        },
        async preParsing({ headers }) {
          headers['content-type'] = 'application/json'
        },
      },
    ),
    requests: [post(ann), post({})],
    statuses: [200, 400],
  },
  'a content map': {
    async routes(app) {
      await app.register(formbody)
      const content = {
        'application/json': { schema: person() },
        'text/plain': { schema: { ...TEXT, maxLength: 3 } },
        [FORM]: { schema: person() },
      }
      takes({ content })(app)
    },
    requests: [
      ...goodAndBad,
      post({}, 'Application/JSON; charset=utf-8'),
      post('abc', 'text/plain'),
      post('abcd', 'text/plain'),
      post('name=Ann&age=4', FORM),
    ],
    statuses: [200, 400, 400, 400, 200, 400, 200],
  },
  'text/plain': {
    routes(app) {
      app.post('/', echo)
      app.post('/person', { schema: { body: person() } }, echo)
    },
    requests: [post(' {"a": 1} ', 'text/plain'), postTo('/person', JSON.stringify(ann), 'text/plain')],
    statuses: [200, 400],
  },
  'a binary body': {
    routes(app) {
      app.addContentTypeParser('application/octet-stream', { parseAs: 'buffer' }, async (_request, bytes) => bytes)
      takes({ type: 'object' })(app)
    },
    requests: [post(Buffer.from([1, 2]), 'application/octet-stream')],
    statuses: [200],
  },
  '@fastify/compress': {
    async routes(app) {
      await app.register(compress)
      takes(person(), { bodyLimit: 200 })(app)
    },
    requests: [ann, {}, { name: 'x'.repeat(300) }].map((body) =>
      post(gzipSync(JSON.stringify(body)), 'application/json', { headers: { 'content-encoding': 'gzip' } }),
    ),
    statuses: [200, 400, 413],
  },
  'a webhook whose scope keeps the raw body': {
    routes(app) {
      app.register(async (child) => {
        child.addContentTypeParser('application/json', { parseAs: 'buffer' }, async (_request, bytes) => bytes)
        child.post('/hook', async ({ body }) => createHmac('sha256', 'key').update(body).digest('hex'))
      })
      takes(person())(app)
    },
    requests: [postTo('/hook', '{ "a" : " 1 " '), ...goodAndBad],
    statuses: [200, 200, 400, 400],
  },
  'a webhook that copies the raw body in preParsing': {
    routes(app) {
      app.decorateRequest('rawBody', '')
      const preParsing = async (request, _reply, payload) => {
        const bytes = Buffer.concat(await payload.toArray())
        request.rawBody = bytes.toString()
        return Readable.from([bytes], { objectMode: false })
      }
      app.post('/', { schema: { body: person() }, preParsing }, async ({ body, rawBody }) => ({ body, rawBody }))
    },
    requests: [post('{ "name" : "Ann" }'), post({})],
    statuses: [200, 400],
  },
  "the app's JSON parser, added before": {
    before: addOwnParser,
    routes: takes(person()),
    requests: goodAndBad,
    statuses: [200, 400, 400],
  },
  "the app's JSON parser, added after": {
    routes(app) {
      addOwnParser(app)
      takes(person())(app)
    },
    requests: goodAndBad,
    statuses: [200, 400, 400],
  },
  "the app's JSON parser, in a child scope": {
    routes(app) {
      app.register(async (child) => {
        addOwnParser(child)
        takes(person())(child)
      })
      app.post('/outer', { schema: { body: person() } }, echo)
    },
    requests: [...goodAndBad, postTo('/outer', ann)],
    statuses: [200, 400, 400, 200],
  },
  "the app's parsers for +json types": {
    before: (app) => addOwnParser(app, /^application\/vnd\..+\+json/),
    routes(app) {
      addOwnParser(app, 'application/ld+json')
      takes(person())(app)
    },
    requests: [
      post(ann, 'application/vnd.api+json'),
      post(ann, 'application/ld+json'),
      post({}, 'application/ld+json'),
    ],
    statuses: [200, 200, 400],
  },
  'an app that removed its JSON parser before': {
    before: (app) => app.removeContentTypeParser('application/json'),
    routes: (app) => app.post('/', echo),
    requests: [post(ann)],
    statuses: [415],
  },
  'a proxy that passes every body on as a stream': {
    routes(app) {
      app.removeAllContentTypeParsers()
      app.addContentTypeParser('*', (_request, payload, done) => done(null, payload))
      app.post('/', async ({ body }) => Buffer.concat(await body.toArray()).toString())
    },
    requests: [post('{ not json'), post('{ not json', 'application/ld+json')],
    statuses: [200, 200],
  },
  'bodyLimit and prototype poisoning': {
    routes: takes(person(), { bodyLimit: 60 }),
    requests: [
      post({ name: 'x'.repeat(60) }),
      post('{"name":"a","__proto__":{}}'),
      post('{"name":"a","constructor":{"prototype":{}}}'),
    ],
    statuses: [413, 400, 400],
    ignoresMessages: true,
  },
  "onProtoPoisoning: 'remove'": {
    server: () => ({ onProtoPoisoning: 'remove', onConstructorPoisoning: 'remove' }),
    routes: takes(person()),
    requests: [post('{"name":"a","__proto__":{"a":1},"constructor":{"prototype":{}}}')],
    statuses: [200],
  },
  'a query parser that nests': {
    server: () => ({
      routerOptions: { querystringParser: (text) => ({ filter: Object.fromEntries(new URLSearchParams(text)) }) },
    }),
    routes: (app) => app.get('/', { schema: { querystring: object({ filter: object({ age: WHOLE }) }) } }, echo),
    requests: [get('/?age=4'), get('/?age=x')],
    statuses: [200, 400],
  },
}
