import { get } from 'node:http'
import cookie from '@fastify/cookie'
import t from 'tap'
import { boolean, check, closed, date, from, integer, list, object, refused, serve, string, table } from './kit.mjs'

const withHeaders = (headers) => ({ headers })

/** Leaves out the headers that `inject` adds. */
async function serveHeaders(t, headers, setting) {
  const send = await serve(t, { headers }, setting)
  return async (sent) => {
    const outcome = await send(sent)
    if (!outcome.request) return outcome
    const { host: _host, 'user-agent': _agent, ...own } = outcome.request.headers
    return { ...outcome, request: { headers: own } }
  }
}
const headers = (name, schema, rows, setting) =>
  t.test(name, async (t) => table(t, await serveHeaders(t, schema, setting), 'headers', withHeaders, rows))

const tenant = object(
  { 'X-Tenant-Id': integer, 'X-Dry-Run': { ...boolean, default: false } },
  { required: ['X-Tenant-Id'] },
)
for (const [name, schema] of [
  ['inline', tenant],
  ['behind a shared $ref', { $ref: 'Tenant#' }],
  ['behind a local $ref', { definitions: { Tenant: tenant }, $ref: '#/definitions/Tenant' }],
  ['in allOf', { allOf: [{ $ref: 'Tenant#' }, object({ 'X-Other': string })] }],
]) {
  headers(
    `names match in any case, ${name}`,
    schema,
    [
      [{ 'x-tenant-id': '7' }, { 'x-tenant-id': 7, 'x-dry-run': false }],
      [
        { 'X-TENANT-ID': '7', 'x-Dry-run': 'Yes', 'X-More': '1' },
        { 'x-tenant-id': 7, 'x-dry-run': true, 'x-more': '1' },
      ],
      [{ 'X-Tenant-Id': 'x' }, refused('headers/x-tenant-id must be integer')],
      [{ 'X-Tenant-Id': '' }, refused("headers must have required property 'x-tenant-id'")],
      [{}, refused("headers must have required property 'x-tenant-id'")],
    ],
    { schemas: [{ $id: 'Tenant', ...tenant }] },
  )
}

t.test('a schema shared with a body keeps its spelling there', async (t) => {
  const shared = { $ref: 'Tenant#' }
  const send = await serve(t, { headers: shared, body: shared }, { schemas: [{ $id: 'Tenant', ...tenant }] })
  const outcome = await send({ method: 'POST', headers: { 'x-tenant-id': '1' }, payload: { 'X-Tenant-Id': '2' } })
  check(t, outcome, 'body', { 'X-Tenant-Id': 2, 'X-Dry-Run': false })
  t.equal(outcome.request.headers['x-tenant-id'], 1)
})

headers(
  'values go through the chain',
  object({
    'x-day': date,
    'if-modified-since': { ...string, format: 'date-time' },
    'x-ids': list(integer, { 'x-split': ',' }),
    'x-tags': list(string),
    'x-mode': { enum: ['Fast'] },
    'x-n': integer,
    'x-a.b': integer,
    'x-by': { ...string, 'x-convert': 'source' },
  }),
  [
    [{ 'x-day': '03/04/2025' }, { 'x-day': new Date('2025-04-03') }],
    [{ 'if-modified-since': 'Thu, 03 Jul 2025 14:30:00 GMT' }, { 'if-modified-since': new Date('2025-07-03T14:30Z') }],
    [
      { 'x-ids': '1, 2,3', 'x-tags': 'a, b' },
      { 'x-ids': [1, 2, 3], 'x-tags': ['a, b'] },
    ],
    [
      { 'x-mode': 'Fast', 'x-a.b': '1', 'x-by': 'a' },
      { 'x-mode': 'Fast', 'x-a.b': 1, 'x-by': 'headers' },
    ],
    [{ 'x-n': '', 'x-day': '' }, {}],
    [{ 'x-mode': 'fast', 'x-ids': '1,x' }, refused('headers/x-mode', 'headers/x-ids/1')],
  ],
  { options: { converters: [{ name: 'source', convert: (_, { source }) => source }] } },
)

headers('a renamed header cannot be sent under its new name', object({ tenant: from('X-Tenant', integer) }), [
  [{ 'x-tenant': '7', tenant: '8' }, { tenant: 7 }],
  [{ tenant: '8' }, {}],
])
headers(
  'names in dependencies match in any case',
  { $ref: 'Signed#' },
  [
    [{ 'x-signature': 'a' }, refused(/x-key-id/)],
    [
      { 'x-signature': 'a', 'x-key-id': 'b' },
      { 'x-signature': 'a', 'x-key-id': 'b' },
    ],
  ],
  { schemas: [{ $id: 'Signed', type: 'object', dependencies: { 'X-Signature': ['X-Key-Id'] } }] },
)
headers('a closed schema strips the rest', closed({ 'x-n': integer }), [[{ 'x-n': '1', 'x-more': '2' }, { 'x-n': 1 }]])

t.test('the raw headers, the host and the cookies are left alone', async (t) => {
  const send = await serve(t, { headers: tenant }, { plugins: [cookie] })
  const { request } = await send({ headers: { 'x-tenant-id': '7', host: 'shop.test', cookie: 'a=1' } })
  t.strictSame([request.raw.headers['x-tenant-id'], request.host, request.cookies.a], ['7', 'shop.test', '1'])
})

t.test('a header sent twice is a list, or a fault', async (t) => {
  let server
  const schema = { headers: object({ 'X-Ids': list(integer, { 'x-split': ',' }), 'X-N': integer }) }
  const route = { handler: async (request) => request.headers['x-ids'] }
  const setUp = (app) => {
    server = app
  }
  await serve(t, schema, { route, setUp })
  const url = await server.listen({ host: '127.0.0.1', port: 0 })
  const ask = async (sent) => {
    const response = await new Promise((resolve, reject) =>
      get(url, { headers: sent, agent: false }, resolve).on('error', reject),
    )
    return JSON.parse(Buffer.concat(await response.toArray()))
  }
  t.strictSame(await ask({ 'X-IDS': ['1', '2, 3'] }), [1, 2, 3])
  t.equal((await ask({ 'X-N': ['1', '2'] })).message, 'headers/x-n must be integer')
})
