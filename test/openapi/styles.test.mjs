import { integer, list, object, testDocument, text } from './documents.mjs'

const split = (separator) => list(text(), { 'x-split': separator })
const texts = list(text())

testDocument(
  'each parameter has its own style',
  {
    shared: [{ $id: 'Tags', ...split(',') }],
    routes: [
      {
        method: 'GET',
        url: '/:ids',
        schema: {
          params: object({ ids: split(',') }),
          headers: object({ 'x-roles': split(',') }),
          querystring: object({
            tags: { $ref: 'Tags#' },
            words: split(' '),
            either: split('|'),
            steps: split(';'),
            repeated: texts,
            range: object({ min: integer() }),
          }),
        },
      },
      { method: 'DELETE', url: '/:ids', schema: { querystring: object({ tags: texts }) } },
    ],
  },
  (t, { parameters }) => {
    t.strictSame(parameters('/{ids}', 'get'), {
      'path:ids': { required: true, schema: texts, style: 'simple', explode: false },
      'header:x-roles': { required: false, schema: texts, style: 'simple', explode: false },
      'query:tags': { required: false, schema: { $ref: '#/components/schemas/def-0' }, style: 'form', explode: false },
      'query:words': { required: false, schema: texts, style: 'spaceDelimited', explode: false },
      'query:either': { required: false, schema: texts, style: 'pipeDelimited', explode: false },
      'query:steps': { required: false, schema: text(), description: 'Separated by ";".' },
      'query:repeated': { required: false, schema: texts },
      'query:range': { required: false, schema: object({ min: integer() }), style: 'deepObject', explode: true },
    })
    t.strictSame(parameters('/{ids}', 'delete')['query:tags'], { required: false, schema: texts })
  },
)

testDocument(
  'a form field has an encoding',
  {
    routes: [
      {
        schema: {
          consumes: ['application/x-www-form-urlencoded', 'application/json'],
          body: object({ tags: split(',') }),
        },
      },
    ],
  },
  (t, { operation }) => {
    const schema = object({ tags: texts })
    t.strictSame(operation().requestBody.content, {
      'application/x-www-form-urlencoded': { schema, encoding: { tags: { style: 'form', explode: false } } },
      'application/json': { schema },
    })
  },
)

testDocument(
  'a route that @fastify/swagger hides leaves no style for the next',
  {
    swaggerOptions: { hideUntagged: true },
    routes: [
      { url: '/hidden', schema: { querystring: object({ tags: split(',') }) } },
      { schema: { tags: ['shown'], querystring: object({ tags: texts }) } },
    ],
  },
  (t, { parameters, document }) => {
    t.strictSame(Object.keys(document.paths), ['/'])
    t.strictSame(parameters(), { 'query:tags': { required: false, schema: texts } })
  },
)

testDocument(
  'the parameters of a union are those of all its branches',
  {
    shared: [{ $id: 'ById', ...object({ by: { const: 'id' }, ids: split(',') }, ['by', 'ids']) }],
    routes: [{ schema: { querystring: { oneOf: [{ $ref: 'ById#' }, object({ by: { const: 'name' } }, ['by'])] } } }],
  },
  (t, { parameters }) => {
    t.strictSame(parameters(), {
      'query:by': { required: false, schema: { anyOf: [{ enum: ['id'] }, { enum: ['name'] }] } },
      'query:ids': { required: false, schema: texts, style: 'form', explode: false },
    })
  },
)

testDocument(
  'a query lists the tag of its variants, and the style of a nullable list',
  {
    options: { types: { Filter: { discriminator: 'by', variants: { day: class {}, name: class {} } } } },
    routes: [
      {
        method: 'POST',
        url: '/',
        schema: {
          querystring: { ...object({ tags: { anyOf: [split(','), { type: 'null' }] } }), 'x-type': 'Filter' },
          body: { ...object({ tags: texts }), required: [] },
        },
      },
    ],
  },
  (t, { parameters }) => {
    const listed = parameters('/', 'post')
    t.strictSame(listed['query:by'], { required: true, schema: { type: 'string', enum: ['day', 'name'] } })
    t.match(listed['query:tags'], { style: 'form', explode: false })
  },
)
