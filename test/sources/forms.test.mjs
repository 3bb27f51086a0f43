import formbody from '@fastify/formbody'
import t from 'tap'
import {
  asIs,
  boolean,
  check,
  date,
  faultLines,
  form,
  instance,
  integer,
  json,
  list,
  number,
  object,
  refused,
  serve,
  string,
  table,
} from './kit.mjs'

const plugins = [formbody]
const forms = (name, body, rows, options) =>
  t.test(name, async (t) => table(t, await serve(t, { body }, { plugins, options }), 'body', form, rows))
const lines = list(object({ sku: string, qty: { ...integer, minimum: 1 } }))
const order = object({
  name: string,
  on: date,
  price: { ...number, 'x-convert': 'ukNumber' },
  to: object({ town: string }),
  lines,
})

t.test('forms are off until the app turns them on, before or after the plugin', async (t) => {
  t.equal((await (await serve(t, { body: order }))(form('name=a'))).status, 415)
  const send = await serve(t, { body: order }, { setUp: (app) => app.register(formbody) })
  check(t, await send(form('name=+a')), 'body', { name: 'a' })
})

forms('fields go through the chain and nest', order, [
  [
    'name=+Zo%C3%AB%0D%0AB+&on=3/4/2025&price=%C2%A31,234.50',
    { name: 'Zoë\r\nB', on: new Date('2025-04-03'), price: 1234.5 },
  ],
  [
    'to.town=Ely&lines%5B4%5D.qty=2&lines%5B1%5D%5Bsku%5D=007',
    { to: { town: 'Ely' }, lines: [{ sku: '007' }, { qty: 2 }] },
  ],
  ['name=&on=&price=+&_csrf=+t', { name: '', _csrf: ' t' }],
  ['', {}],
  ['name=a&name=b&on=soon&lines[4].qty=0', refused('body/name', 'body/on', 'body/lines/4/qty')],
])

forms('unnumbered lines bind only if it is plain which field goes with which', order, [
  ['lines[][sku]=a&lines[][qty]=&lines[][sku]=b&lines[][qty]=2', { lines: [{ sku: 'a' }, { sku: 'b', qty: 2 }] }],
  ['lines[][sku]=a&lines[][sku]=b&lines[][qty]=2', refused('body/lines')],
])
forms('a list at the root', lines, [
  ['[0].qty=1&[1].qty=2', [{ qty: 1 }, { qty: 2 }]],
  ['0[qty]=1', [{ qty: 1 }]],
])

forms(
  'checkboxes',
  object({ ok: boolean, rows: list(object({ ok: boolean })), days: list({ enum: ['mon', 'tue'] }) }),
  [
    ['', {}],
    ...['ok=on', 'ok=true&ok=false', 'ok=false&ok=true', 'ok=0&ok=1', 'ok=&ok=on', 'ok=No&ok=YES'].map((text) => [
      text,
      { ok: true },
    ]),
    ...['ok=false', 'ok=0', 'ok=off&ok=false'].map((text) => [text, { ok: false }]),
    ['rows[0].ok=0&rows[0].ok=1&rows[1].ok=0', { rows: [{ ok: true }, { ok: false }] }],
    ['days=tue', { days: ['tue'] }],
    ['days=mon&days=tue', { days: ['mon', 'tue'] }],
    ['ok=true&ok=maybe', refused('body/ok')],
    ['ok=true&ok=false&ok=false', refused('body/ok')],
  ],
)

for (const terms of [{ ...boolean, const: true }, { const: true }, { ...boolean, enum: [true] }]) {
  forms(`a box that must be ticked: ${JSON.stringify(terms)}`, object({ terms }, { required: ['terms'] }), [
    ['terms=on', { terms: true }],
    ['terms=false&terms=true', { terms: true }],
    ['terms=false', refused('body/terms')],
    ['', refused("body must have required property 'terms'")],
  ])
}
forms(
  'a box with a default, a nullable one and a list of them',
  object({ a: { ...boolean, default: false }, b: { anyOf: [boolean, { type: 'null' }] }, c: list(boolean) }),
  [['b=0&b=1&c=0&c=1', { b: true, c: [false, true], a: false }]],
)
forms(
  'a select left on its blank option',
  object({ size: { ...integer, enum: [1, 2] }, tone: { ...string, enum: ['red'] } }),
  [
    ['size=&tone=red', { tone: 'red' }],
    ['size=2&tone=', refused('body/tone')],
  ],
)
forms(
  "blank: 'absent' makes a blank text box optional or missing",
  object({ name: string, email: { ...string, format: 'email' } }, { required: ['name'] }),
  [
    ['name=a&email=', { name: 'a' }],
    ['name=+&email=', refused("body must have required property 'name'")],
  ],
  { blank: 'absent' },
)

class Card {}
class Invoice {}
const card = instance(Card, { kind: 'card', expires: new Date('2030-01-31') })
const payments = [
  ['pay.expires=31/1/2030&pay.order=&pay.kind=card', { pay: card }],
  ['pay[kind]=invoice&pay[order]=7&pay[expires]=junk', { pay: instance(Invoice, { kind: 'invoice', order: 7 }) }],
  ['pay.kind=card&pay.expires=&pay.order=x', refused("body/pay must have required property 'expires'")],
  ['pay.kind=cash', refused(/^body\/pay\/kind .*card.*invoice/)],
  ['pay.expires=&pay.order=', refused(/^body\/pay.*card.*invoice/)],
]
const cardSchema = object({ kind: { const: 'card' }, expires: date }, { required: ['expires'] })
const invoiceSchema = object({ kind: { const: 'invoice' }, order: integer })
forms('an abstract model, by variants', object({ pay: object({ kind: string }, { 'x-type': 'Payment' }) }), payments, {
  types: {
    Payment: {
      discriminator: 'kind',
      variants: { card: { class: Card, schema: cardSchema }, invoice: { class: Invoice, schema: invoiceSchema } },
    },
  },
})
forms(
  "an abstract model, by OpenAPI's discriminator",
  object({
    pay: {
      discriminator: { propertyName: 'kind' },
      oneOf: [
        { ...cardSchema, 'x-type': 'Card' },
        { ...invoiceSchema, 'x-type': 'Invoice' },
      ],
    },
  }),
  payments,
  { types: { Card, Invoice } },
)

t.test('one route takes a form by the rules of text, and JSON by its own', async (t) => {
  const converters = [{ name: 'source', convert: (_, { source }) => source }]
  const schema = object({ ok: boolean, to: object({ n: integer }), by: { ...string, 'x-convert': 'source' } })
  const content = { 'application/json': { schema }, 'application/x-www-form-urlencoded': { schema } }
  const headers = { 'content-type': 'Application/X-WWW-Form-Urlencoded; charset=UTF-8' }
  for (const body of [schema, { content }]) {
    await table(t, await serve(t, { body }, { plugins, options: { converters } }), 'body', asIs, [
      [form('ok=on&to.n=1&by=', { headers }), { ok: true, to: { n: 1 }, by: 'form' }],
      [json({ 'to.n': '1', by: '' }), { 'to.n': '1', by: 'json' }],
      [json({ ok: 'on' }), refused('body/ok')],
      [json({ ok: [true, false] }), refused('body/ok')],
    ])
  }
})

t.test('a form that fails stays as it was sent, and the other parts bind', async (t) => {
  const schema = { body: order, querystring: object({ step: integer }) }
  const send = await serve(t, schema, { plugins, route: { attachValidation: true } })
  const { request } = await send(form('name=+Al+&to.town=Ely&lines[2].qty=x&on=3/4/2025', { url: '/?step=2' }))
  t.strictSame({ ...request.body }, { name: ' Al ', 'to.town': 'Ely', 'lines[2].qty': 'x', on: '3/4/2025' })
  t.strictSame(faultLines(request.validationError), ['body/lines/2/qty must be integer'])
  t.strictSame(request.query, { step: 2 })
})

t.test('what a preValidation hook changes in a form is bound', async (t) => {
  const preValidation = async (request) => {
    request.body['lines[0].qty'] ??= '3'
  }
  const send = await serve(t, { body: order }, { plugins, route: { preValidation } })
  check(t, await send(form('name=a')), 'body', { name: 'a', lines: [{ qty: 3 }] })
})
