import { integer, list, object, testDocument, text } from './documents.mjs'

const options = { providers: { user: () => 'ann' } }

testDocument(
  'fields stand where they are sent',
  {
    options,
    routes: [
      {
        url: '/:shop/orders/:id',
        schema: {
          headers: object({ 'X-Tenant': text({ minLength: 2 }) }),
          body: object(
            {
              id: integer({ 'x-from': 'params:id' }),
              page: integer({ 'x-from': 'query:page', default: 1 }),
              tenant: text({ 'x-from': 'headers:x-tenant' }),
              basket: text({ 'x-from': 'cookies:b', description: 'The basket' }),
              owner: text({ 'x-from': 'provider:user' }),
              note: text({ 'x-from': 'old_note' }),
              postcode: text({ 'x-from': 'body:address.postcode' }),
              address: object({ town: text() }),
            },
            ['id', 'page', 'tenant', 'owner', 'note', 'postcode'],
          ),
        },
      },
    ],
  },
  (t, { body, parameters }) => {
    t.strictSame(parameters('/{shop}/orders/{id}'), {
      'path:shop': { required: true, schema: text() },
      'path:id': { required: true, schema: integer() },
      'query:page': { required: false, schema: integer({ default: 1 }) },
      'header:X-Tenant': { required: true, schema: text({ minLength: 2 }) },
      'cookie:b': { required: false, schema: text(), description: 'The basket' },
    })
    t.strictSame(
      body('/{shop}/orders/{id}'),
      object({ old_note: text(), address: object({ town: text(), postcode: text() }, ['postcode']) }, [
        'old_note',
        'address',
      ]),
    )
  },
)

testDocument(
  'gathered fields are listed one by one',
  {
    options: { converters: [{ name: 'range', convert: ({ min, max }) => [min, max] }] },
    routes: [
      {
        schema: {
          querystring: object(
            {
              born: text({ format: 'date-time', 'x-from': { day: 'd', month: 'm', year: 'y', hour: 'h' } }),
              range: object({ min: integer(), max: integer() }, ['min'], {
                'x-convert': 'range',
                'x-from': { min: 'from', max: 'headers:x-max' },
              }),
            },
            ['born', 'range'],
          ),
        },
      },
    ],
  },
  (t, { parameters }) => {
    t.strictSame(parameters(), {
      'query:d': { required: true, schema: integer({ minimum: 1, maximum: 31 }) },
      'query:m': { required: true, schema: integer({ minimum: 1, maximum: 12 }) },
      'query:y': { required: true, schema: integer() },
      'query:h': { required: false, schema: integer({ minimum: 0, maximum: 23 }) },
      'query:from': { required: true, schema: integer() },
      'header:x-max': { required: false, schema: integer() },
    })
  },
)

testDocument(
  'a shared schema is sent in one shape and answered in another',
  {
    options,
    shared: [
      { $id: 'Code', ...text({ 'x-convert': 'uppercase' }) },
      {
        $id: 'Line',
        ...object(
          {
            code: { $ref: 'Code#', 'x-from': 'sku' },
            tenant: text({ 'x-from': 'headers:x-tenant' }),
            owner: text({ 'x-from': 'provider:user' }),
            parts: list({ $ref: 'Line#' }),
          },
          ['tenant'],
        ),
      },
    ],
    routes: [
      { schema: { body: list({ $ref: 'Line#' }), response: { 200: { $ref: 'Line#' } } } },
      { url: '/one', schema: { body: { $ref: 'Line#' } } },
    ],
  },
  (t, { body, response, follow, parameters, document }) => {
    t.strictSame(body().items, { $ref: '#/components/schemas/LineInput' })
    t.strictSame(body('/one'), body().items)
    t.strictSame(
      follow(body().items),
      object({ sku: { $ref: '#/components/schemas/def-0' }, parts: list(body().items) }),
    )
    t.strictSame(Object.keys(follow(response()).properties), ['code', 'tenant', 'owner', 'parts'])
    t.strictSame(Object.keys(document.components.schemas), ['def-0', 'def-1', 'LineInput'])
    t.equal(parameters()['header:x-tenant'].required, false, 'a list may be empty')
    t.equal(parameters('/one')['header:x-tenant'].required, true)
  },
)

testDocument(
  'a rename reaches the schemas that require the field',
  {
    shared: [
      { $id: 'Contact', ...object({ name: text({ 'x-from': 'full_name' }), phone: text({ 'x-from': 'tel' }) }) },
    ],
    routes: [
      {
        schema: {
          body: {
            type: 'object',
            allOf: [{ $ref: 'Contact#' }, object({ email: text() }, ['name'])],
            anyOf: [{ required: ['phone'] }, { required: ['email'] }],
          },
        },
      },
    ],
  },
  (t, { allows }) => {
    t.ok(allows({ full_name: 'Ann', tel: '1' }))
    t.notOk(allows({ name: 'Ann', tel: '1' }))
    t.notOk(allows({ full_name: 'Ann', phone: '1' }))
  },
)

testDocument(
  'a schema that extends itself ends',
  {
    shared: [
      {
        $id: 'Part',
        ...object({ name: text({ 'x-from': 'n' }), inner: { allOf: [{ $ref: 'Part#' }], required: ['name'] } }),
      },
    ],
    routes: [{ schema: { body: { $ref: 'Part#' } } }],
  },
  (t, { allows }) => {
    t.ok(allows({ inner: { n: 'a', inner: { n: 'b' } } }))
    t.notOk(allows({ inner: { n: 'a', inner: { n: 'b', inner: {} } } }))
  },
)

testDocument(
  'each media type is rewritten, and a query field may come from the body',
  {
    routes: [
      {
        schema: {
          querystring: object({ token: text({ 'x-from': 'body:token' }) }),
          body: { content: { 'application/json': { schema: object({ name: text({ 'x-from': 'n' }) }) } } },
        },
      },
    ],
  },
  (t, { body, operation }) => {
    t.strictSame(body(), object({ n: text(), token: text() }))
    t.equal(operation().parameters, undefined)
  },
)

testDocument(
  'a date in a pattern of its own is not called ISO',
  { routes: [{ schema: { body: object({ on: text({ format: 'date', 'x-date-format': 'yyyyMMdd' }) }) } }] },
  (t, { body }) => {
    t.strictSame(body().properties.on, text({ description: 'Written as yyyyMMdd.' }))
  },
)
