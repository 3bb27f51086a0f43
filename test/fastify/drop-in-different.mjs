import { echo, get, object, person, post, TEXT, takes, WHOLE, withAjv, withKeyword } from './drop-in-kit.mjs'

const field = (schema) => takes(object({ a: schema }))
const query = (schema) => (app) => app.get('/', { schema: { querystring: object({ a: schema }) } }, echo)
const bound = (a) => ({ status: 200, body: { body: { a } } })
const queried = (a) => ({ status: 200, body: { query: { a } } })
const refused = (message) => ({ status: 400, body: { message } })
const DAY = { ...TEXT, format: 'date' }
const MOMENT = { ...TEXT, format: 'date-time' }
const OPT_OUT = 'config: { binding: false }'

/**
 * Each key is a row of docs/migrating.md. `stock` and `plugin` are the two answers to the request.
 * `restore` is the plugin option that brings back the first, or OPT_OUT where only the route's own config does.
 */
export const different = {
  'Declared strings are trimmed': {
    routes: field(TEXT),
    request: post({ a: ' x ' }),
    stock: bound(/^ x $/),
    plugin: bound(/^x$/),
    restore: { trim: false },
  },
  'Dates bind as `Date`': {
    routes: field(DAY),
    request: post({ a: '2025-04-03' }),
    stock: bound(/^2025-04-03$/),
    plugin: bound('Date 2025-04-03T00:00:00.000Z'),
    restore: { dates: false },
  },
  'UK spellings of dates are accepted': {
    routes: field(DAY),
    request: post({ a: '3/4/2025' }),
    stock: refused(/format "date"/),
    plugin: bound('Date 2025-04-03'),
    restore: { dates: false },
  },
  'A leap second is refused': {
    routes: field(MOMENT),
    request: post({ a: '2016-12-31T23:59:60Z' }),
    stock: bound('23:59:60'),
    plugin: refused(/^body\/a must/),
    restore: { dates: false },
  },
  'The year 0000 is refused': {
    routes: field(DAY),
    request: post({ a: '0000-01-01' }),
    stock: bound('0000-01-01'),
    plugin: refused(/^body\/a must/),
    restore: { dates: false },
  },
  '`null` is not coerced': {
    routes: field(WHOLE),
    request: post({ a: null }),
    stock: bound(0),
    plugin: refused('body/a must be integer'),
    restore: OPT_OUT,
  },
  'Nothing is coerced to `null`': {
    routes: field({ type: ['integer', 'null'] }),
    request: post({ a: '' }),
    stock: bound(null),
    plugin: refused(/^body\/a must be integer/),
    restore: OPT_OUT,
  },
  'A list of one is not coerced to its item': {
    routes: field(WHOLE),
    request: post({ a: [7] }),
    stock: bound(7),
    plugin: refused('body/a must be integer'),
    restore: OPT_OUT,
  },
  'Booleans and numbers are not coerced to each other in JSON': {
    routes: field(WHOLE),
    request: post({ a: true }),
    stock: bound(1),
    plugin: refused('body/a must be integer'),
    restore: OPT_OUT,
  },
  'Hex is not a number': {
    routes: field(WHOLE),
    request: post({ a: '0x10' }),
    stock: bound(16),
    plugin: refused('body/a must be integer'),
    restore: OPT_OUT,
  },
  'An integer past 2^53 is refused': {
    routes: field(WHOLE),
    request: post('{"a":9007199254740993}'),
    stock: bound(9007199254740992),
    plugin: refused(/must be an integer from/),
    restore: OPT_OUT,
  },
  '`multipleOf` is decimal-exact': {
    routes: field({ type: 'number', multipleOf: 0.01 }),
    request: post({ a: 4.35 }),
    stock: refused(/multiple of/),
    plugin: bound(4.35),
    restore: OPT_OUT,
  },
  'The branch that fits as sent wins': {
    routes: field({ anyOf: [TEXT, WHOLE] }),
    request: post({ a: 7 }),
    stock: bound(/^7$/),
    plugin: bound(Number),
    restore: OPT_OUT,
  },
  'A default applies behind `$ref` and in the chosen branch': {
    routes: takes(object({ a: { $ref: '#/definitions/a' } }, { definitions: { a: { ...WHOLE, default: 1 } } })),
    request: post({}),
    stock: bound(undefined),
    plugin: bound(1),
    restore: OPT_OUT,
  },
  'A blank in a query or form is absent': {
    routes: query({ ...WHOLE, default: 1 }),
    request: get('/?a='),
    stock: refused('querystring/a must be integer'),
    plugin: queried(1),
    restore: OPT_OUT,
  },
  'Text sources read more booleans': {
    routes: query({ type: 'boolean' }),
    request: get('/?a=on'),
    stock: refused('querystring/a must be boolean'),
    plugin: queried(true),
    restore: OPT_OUT,
  },
  'Text sources coerce even under `coerceTypes: false`': {
    server: withAjv({ coerceTypes: false }),
    routes: query(WHOLE),
    request: get('/?a=1'),
    stock: refused('querystring/a must be integer'),
    plugin: queried(1),
    restore: OPT_OUT,
  },
  'Query and form keys nest': {
    routes: query(object({ b: WHOLE })),
    request: get('/?a[b]=1'),
    stock: { status: 200, body: { query: { 'a[b]': '1' } } },
    plugin: queried({ b: 1 }),
    restore: OPT_OUT,
  },
  'A blank route parameter is refused': {
    routes: (app) => app.get('/:a', { schema: { params: object({ a: TEXT }) } }, echo),
    request: get('/%20'),
    stock: { status: 200, body: { params: { a: ' ' } } },
    plugin: refused(/^params\/a must/),
    restore: { trim: false },
  },
  'One answer lists every fault': {
    routes: takes(object({ a: WHOLE, b: WHOLE })),
    request: post({ a: 'x', b: 'x' }),
    stock: refused(/^body\/a must be integer$/),
    plugin: refused('body/a must be integer, body/b must be integer'),
    restore: { limits: { errors: 1 } },
  },
  'Faults come in the order of the sent keys, missing keys last': {
    routes: takes(person()),
    request: post({ age: 'old' }),
    stock: refused(/^body must have required property 'name'/),
    plugin: refused("body/age must be integer, body must have required property 'name'"),
    restore: OPT_OUT,
  },
  'A `$data` message does not quote the other field': {
    server: withAjv({ $data: true }),
    routes: takes(object({ low: WHOLE, high: { ...WHOLE, minimum: { $data: '1/low' } } })),
    request: post({ low: 3, high: 2 }),
    stock: refused('body/high must be >= 3'),
    plugin: refused(/^body\/high must [^3]+$/),
    restore: OPT_OUT,
  },
  'A modifying keyword reaches only its own value': {
    server: withKeyword({
      keyword: 'copyTo',
      modifying: true,
      validate: (key, value, _schema, { parentData }) => Boolean(Object.assign(parentData, { [key]: value })),
    }),
    routes: takes(object({ b: { ...TEXT, copyTo: 'a' } })),
    request: post({ b: 'x' }),
    stock: bound('x'),
    plugin: bound(undefined),
    restore: OPT_OUT,
  },
  "A keyword's `instancePath` is empty": {
    server: withKeyword({
      keyword: 'at',
      validate: (path, _value, _schema, { instancePath }) => instancePath === path,
    }),
    routes: field({ ...TEXT, at: '' }),
    request: post({ a: 'x' }),
    stock: refused(/"at" keyword/),
    plugin: bound('x'),
    restore: OPT_OUT,
  },
  'A part that fails stays as it was sent': {
    routes: takes(object({ a: WHOLE, b: WHOLE }), { attachValidation: true }),
    request: post({ a: '1', b: 'x' }),
    stock: bound(Number),
    plugin: bound(String),
    restore: OPT_OUT,
  },
  'A validation error is a `BindingError`': {
    routes(app) {
      app.setErrorHandler(async ({ name, validation }) => ({ name, part: validation[0].part }))
      takes(person())(app)
    },
    request: post({}),
    stock: { body: { name: /^Error$/, part: undefined } },
    plugin: { body: { name: 'BindingError', part: 'body' } },
    restore: OPT_OUT,
  },
  'A syntax error gives its place and cause': {
    routes: takes(person()),
    request: post('{"name":}'),
    stock: { status: 400, body: { code: 'FST_ERR_CTP_INVALID_JSON_BODY', message: /^Body is not valid JSON but/ } },
    plugin: { status: 400, body: { code: 'FST_ERR_CTP_INVALID_JSON_BODY', message: /line 1, column 9/ } },
    restore: OPT_OUT,
  },
  'An empty JSON body is no body': {
    routes: (app) => app.post('/', echo),
    request: post(''),
    stock: { status: 400, body: { code: 'FST_ERR_CTP_EMPTY_JSON_BODY' } },
    plugin: { status: 200 },
    restore: OPT_OUT,
  },
  'Other encodings are read': {
    routes: field(TEXT),
    request: post(Buffer.from('\ufeff{"a":"x"}', 'utf16le')),
    stock: { status: 400 },
    plugin: bound('x'),
    restore: OPT_OUT,
  },
  'Undeclared bad UTF-8 is a 400': {
    routes: field(TEXT),
    request: post(Buffer.from('{"a":"\xa3"}', 'latin1')),
    stock: bound('\ufffd'),
    plugin: refused(/must be valid UTF-8/),
    restore: OPT_OUT,
  },
  'An unknown charset is a 415': {
    routes: field(TEXT),
    request: post({ a: 'x' }, 'application/json; charset=shift_jis'),
    stock: bound('x'),
    plugin: { status: 415 },
    restore: OPT_OUT,
  },
  'JSON nests at most 128 deep': {
    routes: (app) => app.post('/', echo),
    request: post('['.repeat(129) + ']'.repeat(129)),
    stock: { status: 200 },
    plugin: refused(/limits\.depth/),
    restore: { limits: { depth: 1000 } },
  },
  '`application/*+json` is parsed': {
    routes: field(TEXT),
    request: post({ a: 'x' }, 'application/ld+json'),
    stock: { status: 415 },
    plugin: bound('x'),
    restore: OPT_OUT,
  },
  '`application/*+json` does not reach a `*` parser': {
    before: (app) => app.addContentTypeParser('*', { parseAs: 'string' }, async (_request, text) => text),
    routes: (app) => app.post('/', echo),
    request: post({ a: 'x' }, 'application/ld+json'),
    stock: { status: 200, body: { body: String } },
    plugin: bound('x'),
  },
  'A route that opts out answers 415 to `application/*+json`, even beside a `*` parser': {
    before: (app) => app.addContentTypeParser('*', { parseAs: 'string' }, async (_request, text) => text),
    routes: takes(TEXT, { config: { binding: false } }),
    request: post({ a: 'x' }, 'application/ld+json'),
    stock: { status: 200, body: { body: String } },
    plugin: { status: 415 },
  },
  'A content map answers 415 to a media type that it does not list': {
    routes: takes({ content: { 'application/json': { schema: person() } } }),
    request: post('unchecked', 'text/plain'),
    stock: { status: 200, body: { body: 'unchecked' } },
    plugin: { status: 415 },
    restore: OPT_OUT,
  },
  'A content map needs a body, unless its first schema allows null': {
    routes: takes({ content: { 'application/json': { schema: person() } } }),
    request: { method: 'POST', url: '/' },
    stock: { status: 200 },
    plugin: refused('body must be object'),
    restore: OPT_OUT,
  },
  '`minProperties` and `maxProperties` count the keys that are kept': {
    routes: takes(object({ a: TEXT }, { additionalProperties: false, minProperties: 1 })),
    request: post({ other: 1 }),
    stock: { status: 200 },
    plugin: refused('fewer than 1 properties'),
    restore: OPT_OUT,
  },
  'A closed schema keeps a field that another declares and requires': {
    routes: takes(
      object({ a: TEXT }, { required: ['a'], allOf: [object({ b: TEXT }, { additionalProperties: false })] }),
    ),
    request: post({ a: 'x' }),
    stock: refused("must have required property 'a'"),
    plugin: bound('x'),
    restore: OPT_OUT,
  },
  '`request.validateInput` leaves its input alone': {
    routes: (app) =>
      app.post('/', async (request) => ({
        isValid: request.validateInput(request.body, object({ a: WHOLE })),
        body: request.body,
      })),
    request: post({ a: '7' }),
    stock: { body: { isValid: true, body: { a: Number } } },
    plugin: { body: { isValid: true, body: { a: String } } },
  },
  'A validator compiler set earlier in the same scope stops start-up': {
    before: (app) => void app.setValidatorCompiler(() => () => true),
    routes: takes(person()),
    request: post({}),
    stock: { status: 200 },
    plugin: { status: 'no start', body: /validator compiler of its own/ },
  },
  'JTD mode stops start-up': {
    server: () => ({ ajv: { mode: 'JTD' } }),
    routes: takes({ properties: { a: TEXT } }),
    request: post({ a: 'x' }),
    stock: bound('x'),
    plugin: { status: 'no start', body: /JTD/ },
  },
  'Keywords of newer drafts need `$schema`': {
    server: withAjv({ strict: false }),
    routes: takes({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      ...object({ a: { type: 'array', prefixItems: [WHOLE] } }),
    }),
    request: post({ a: ['x'] }),
    stock: { status: 'no start' },
    plugin: refused('body/a/0 must be integer'),
  },
}

export const optsOut = ({ restore }) => restore === OPT_OUT
