import cookie from '@fastify/cookie'
import formbody from '@fastify/formbody'
import { createBinder } from 'fastify-binding'
import t from 'tap'
import {
  asIs,
  check,
  closed,
  date,
  form,
  from,
  instance,
  integer,
  json,
  list,
  object,
  query,
  refused,
  serve,
  string,
  table,
} from './kit.mjs'

const bodies = (name, body, rows, options) =>
  t.test(name, async (t) => {
    const send = await serve(t, { body }, { plugins: [formbody, cookie], options: { ignoreCase: true, ...options } })
    await table(t, send, 'body', (sent) => (sent.method ? sent : json(sent)), rows)
  })
const twice = (place) => refused(`${place} must be sent once, not in two spellings`)
const person = object(
  { firstName: string, größe: integer, pets: list(object({ bornOn: date })) },
  { required: ['firstName'] },
)

bodies('it is off by default', person, [[{ FirstName: 'Al' }, refused(/'firstName'.*differs only in case/)]], {
  ignoreCase: undefined,
})
bodies("keys bind in the schema's spelling", person, [
  [
    { FIRSTNAME: ' Al', GRÖßE: '1', Other: 1 },
    { firstName: 'Al', größe: 1, Other: 1 },
  ],
  ...[{ firstname: 'Al', Pets: [{ BornOn: '1/2/2025' }] }, form('FirstName=Al&PETS[0].bornon=1/2/2025')].map((sent) => [
    sent,
    { firstName: 'Al', pets: [{ bornOn: new Date('2025-02-01') }] },
  ]),
  [{ FirstName: 'Al', PETS: [{ BORNON: 'x' }] }, refused('body/PETS/0/BORNON')],
  [{ first_name: 'Al' }, refused("body must have required property 'firstName'")],
])
bodies(
  'an exact key wins, and two inexact ones are a fault',
  closed({ name: string, to: closed({ a: integer, b: integer }) }),
  [
    [{ NAME: 'b', name: 'a' }, { name: 'a' }],
    [{ name: 'a', NAME: [], Name: 'c' }, { name: 'a' }],
    [{ NAME: 'a', Name: 'a' }, twice('body/Name')],
    [form('NAME=a&Name=b'), twice('body/Name')],
    [form('To.A=1&To.a=2'), { to: { a: 2 } }],
  ],
)
t.test('nested keys whose heads differ in case are all bound, or refused', async (t) => {
  const send = await serve(
    t,
    { querystring: closed({ to: closed({ a: integer, b: integer }) }) },
    { options: { ignoreCase: true } },
  )
  const outcome = await send(query('to.a=1&To.b=2'))
  check(t, outcome, 'query', outcome.status === 400 ? refused('querystring/To') : { to: { a: 1, b: 2 } })
})
bodies('a key in another case is not unknown', closed({ name: string }), [[{ NAME: 'a' }, { name: 'a' }]], {
  unknownKeys: 'reject',
})
bodies('properties that differ only in case keep their own values', object({ id: integer, ID: string }), [
  [
    { ID: 'a', id: 1 },
    { ID: 'a', id: 1 },
  ],
  [{ ID: 'a' }, { ID: 'a' }],
])
bodies("a map's keys and plain text keep their case", { type: 'object', additionalProperties: string }, [
  [
    { Key: 'A', KEY: 'b' },
    { Key: 'A', KEY: 'b' },
  ],
])
bodies(
  'enum values',
  object({
    tone: { enum: ['DarkRed', 1] },
    unit: { enum: ['mb', 'MB'] },
    v: { const: 'v1' },
    all: list({ enum: ['a'] }, { uniqueItems: true }),
  }),
  [
    [
      { tone: ' darkRED ', unit: 'MB', v: 'V1', all: ['A'] },
      { tone: 'DarkRed', unit: 'MB', v: 'v1', all: ['a'] },
    ],
    [{ unit: 'mb' }, { unit: 'mb' }],
    [{ tone: 'red', unit: 'Mb', all: ['a', 'A'] }, refused('body/tone', 'body/unit', 'body/all')],
  ],
)
bodies(
  'conditions see the spelling of the schema',
  object(
    { kind: { enum: ['firm'] }, vat: string },
    // biome-ignore lint/suspicious/noThenProperty: a JSON Schema keyword
    { if: object({ kind: { const: 'firm' } }, { required: ['kind'] }), then: { required: ['vat'] } },
  ),
  [
    [
      { KIND: 'Firm', VAT: '1' },
      { kind: 'firm', vat: '1' },
    ],
    [{ KIND: 'Firm' }, refused(/'vat'/)],
  ],
)

class Card {}
const tags = [
  [{ LAST4: 1234, KIND: ' creditcard' }, instance(Card, { last4: '1234', kind: 'creditCard' })],
  [{ Kind: 'cash', kind: 'CREDITCARD' }, instance(Card, { kind: 'creditCard' })],
  [{ Kind: 'creditCard', KIND: 'creditCard' }, twice('body/KIND')],
  [{ Kind: 'cash' }, refused(/^body\/Kind .*creditCard/)],
]
bodies('tags of variants', object({ kind: string }, { 'x-type': 'Payment' }), tags, {
  types: {
    Payment: { discriminator: 'kind', variants: { creditCard: { class: Card, schema: object({ last4: string }) } } },
  },
})
bodies(
  "tags of OpenAPI's discriminator",
  {
    discriminator: { propertyName: 'kind' },
    oneOf: [object({ kind: { const: 'creditCard' }, last4: string }, { 'x-type': 'Card' })],
  },
  tags,
  { types: { Card } },
)

bodies(
  'x-from finds its key in any case, and its own name is ignored in any',
  object({ userId: from('user_id', integer), page: from('query:page', integer) }),
  [
    [json({ USER_ID: '1', USERID: 9 }, query('Page=2')), { userId: 1, page: 2 }],
    [{ UserId: 9, PAGE: 9 }, {}],
    [json({}, query('PAGE=x')), refused('querystring/PAGE')],
    [json({}, query('PAGE=1&Page=2')), twice('querystring/Page')],
  ],
)

t.test('for one route, in parameters and queries, and without a route', async (t) => {
  const schema = { params: object({ tone: { enum: ['Red'] } }), querystring: object({ pageSize: integer }) }
  const send = await serve(t, schema, { route: { url: '/:tone', config: { binding: { ignoreCase: true } } } })
  await table(t, send, 'params', asIs, [['/RED', { tone: 'Red' }]])
  await table(t, send, 'query', asIs, [['/red?pagesize=5', { pageSize: 5 }]])
  t.strictSame(createBinder(person, { ignoreCase: true }).parse('{"FirstName":"Al"}'), { firstName: 'Al' })
})
