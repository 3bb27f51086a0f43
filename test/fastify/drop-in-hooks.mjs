import { ann, echo, get, goodAndBad, object, person, post, postTo, takes, WHOLE } from './drop-in-kit.mjs'

/** Apps with hooks and with error handling of their own. */
export const hookApps = {
  'hooks, in their order and with what each sees': {
    routes(app) {
      const seen = []
      for (const name of ['onRequest', 'preParsing', 'preValidation', 'preHandler', 'onError'])
        app.addHook(name, async ({ body }) => void seen.push([name, JSON.stringify(body)]))
      takes(person())(app)
      app.get('/seen', async () => seen)
    },
    requests: [post({ name: 'Ann', age: '40' }), post({}), get('/seen')],
    statuses: [200, 400, 200],
  },
  'a preValidation hook that changes or replaces the body': {
    routes: takes(person(), {
      async preValidation(request) {
        if (request.body.wrapped) request.body = request.body.wrapped
        else request.body.age = request.body.years
      },
    }),
    requests: [
      post({ wrapped: ann }),
      post({ wrapped: {} }),
      post({ name: 'Ann', years: '4' }),
      post({ name: 'Ann', years: 'x' }),
    ],
    statuses: [200, 400, 200, 400],
  },
  'a preValidation hook added after the route': {
    routes(app) {
      takes(person())(app)
      app.addHook('preValidation', async ({ body }) => {
        body.age = 'old'
      })
    },
    requests: [post(ann)],
    statuses: [400],
  },
  'hooks that set headers and the query': {
    routes(app) {
      const schema = { headers: object({ 'x-count': WHOLE }), querystring: object({ page: WHOLE }) }
      const onRequest = async (request) => {
        request.headers['x-count'] = '3'
        request.query.page = '2'
      }
      const preHandler = async (request) => {
        request.headers['x-user'] = 'ann'
      }
      app.get('/', { schema, onRequest, preHandler }, async ({ headers, query }) => ({ headers, query }))
    },
    requests: [get('/')],
    statuses: [200],
  },
  attachValidation: {
    routes: (app) =>
      app.post(
        '/',
        { schema: { body: person() }, attachValidation: true },
        async ({ body, validationError: error }) => ({
          body,
          error: error && [error.message, error.statusCode, error.code, error.validationContext],
          faults: error?.validation.map(({ instancePath, schemaPath, keyword, params }) => [
            instancePath,
            schemaPath,
            keyword,
            params,
          ]),
        }),
      ),
    requests: goodAndBad,
    statuses: [200, 200, 200],
  },
  'an error handler': {
    routes(app) {
      app.setErrorHandler((error, _request, reply) =>
        reply.code(422).send([error.validationContext, error.validation[0].message]),
      )
      takes(person())(app)
    },
    requests: goodAndBad,
    statuses: [200, 422, 422],
  },
  'schemaErrorFormatter on the server, a scope and a route': {
    server: () => ({ schemaErrorFormatter: (errors, part) => new Error(`server ${part} ${errors[0].keyword}`) }),
    routes(app) {
      takes(person())(app)
      const schemaErrorFormatter = () => Object.assign(new Error('route'), { statusCode: 422, code: 'MINE' })
      app.post('/route', { schema: { body: person() }, schemaErrorFormatter }, echo)
      app.register(async (child) => takes(person())(child.setSchemaErrorFormatter(() => new Error('scope'))), {
        prefix: '/scope',
      })
    },
    requests: [post({}), postTo('/route', {}), postTo('/scope', {})],
    statuses: [400, 422, 400],
  },
  'the default 404 handler': {
    routes: takes(person()),
    requests: [get('/nowhere'), postTo('/nowhere', ann), postTo('/nowhere', ann, 'application/ld+json')],
    statuses: [404, 404, 404],
  },
  "the app's 404 handlers": {
    routes(app) {
      const notFound = (request, reply) => echo(request, reply.code(404))
      app.setNotFoundHandler(notFound)
      app.register(async (child) => child.setNotFoundHandler({ preValidation: async () => {} }, notFound), {
        prefix: '/api',
      })
      app.post('/', { schema: { body: person() } }, (_request, reply) => reply.callNotFound())
    },
    requests: [postTo('/nowhere', { a: ' 1 ' }), postTo('/api/nowhere', ann), get('/api/nowhere?a=1'), post(ann)],
    statuses: [404, 404, 404, 404],
  },
  'request.validateInput and compileValidationSchema': {
    routes: (app) =>
      app.post('/', { schema: { body: person() } }, async (request) => {
        const validate = request.compileValidationSchema(object({ id: WHOLE }))
        const answers = [
          request.validateInput(ann, 'body'),
          request.validateInput({}, 'body'),
          request.validateInput({}, person()),
        ]
        return [...answers, validate({ id: 1 }), validate({ id: 'x' }), validate.errors[0].message]
      }),
    requests: [post(ann)],
    statuses: [200],
  },
}
