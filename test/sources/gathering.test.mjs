import formbody from '@fastify/formbody'
import t from 'tap'
import {
  asIs,
  closed,
  date,
  form,
  from,
  instance,
  json,
  list,
  number,
  object,
  query,
  refused,
  serve,
  string,
  table,
} from './kit.mjs'

const bodies = (name, body, rows, options) =>
  t.test(name, async (t) => {
    const send = await serve(t, { body }, { plugins: [formbody], options: { unknownKeys: 'reject', ...options } })
    await table(t, send, 'body', (sent) => (typeof sent === 'string' ? form(sent) : sent), rows)
  })
const boxes = { day: 'd', month: 'm', year: 'y' }
const born = new Date('1985-02-01')

bodies('three boxes make one date', closed({ born: from(boxes, { ...date, formatMinimum: '1900-01-01' }) }), [
  ...['d=1&m=2&y=1985', 'd=+01&m=Feb&y=1985+', 'd=1&m=2&y=1985&born=2000-01-01'].map((text) => [text, { born }]),
  [json({ d: 1, m: 2, y: 1985 }), { born }],
  ...['', 'd=&m=+&y=', 'born=2000-01-01', 'born.day=1&born.month=2&born.year=1985'].map((text) => [text, {}]),
  ['d=30&m=2&y=1985', refused(/^body\/d must be a real date/)],
  ['d=1&m=2&y=1899', refused('body/d')],
  ['d=1&d=2&m=2&y=1985', refused('body/d')],
  ['d=1&m=&y=1985', refused(/^body\/[dm] must include a month/)],
  ['d=1&m=2&y=85', refused(/^body\/[dy] .*year/)],
])
bodies('required boxes are asked for by their own name', closed({ born: from(boxes, date) }, { required: ['born'] }), [
  ['d=&m=&y=', refused("body must have required property 'd'")],
])
bodies('blank boxes take the default', closed({ born: from(boxes, { ...date, default: '1/2/1985' }) }), [
  ['d=', { born }],
])
bodies(
  'boxes give text where dates are text',
  closed({ born: from(boxes, date) }),
  [['d=1&m=2&y=1985', { born: '1985-02-01' }]],
  {
    dates: { as: 'string' },
  },
)
bodies(
  'boxes for the time',
  closed({ at: from({ ...boxes, hour: 'h', minute: 'min' }, { ...string, format: 'date-time' }) }),
  [
    ['d=3&m=7&y=2025&h=14&min=05', { at: new Date('2025-07-03T13:05Z') }],
    ['d=30&m=3&y=2025&h=1&min=30', refused(/clocks skip/)],
    ['d=3&m=7&y=2025&h=14&min=', refused(/minute/)],
  ],
)
bodies('boxes in repeated lines', closed({ people: list(closed({ born: from(boxes, date) })) }), [
  ['people[2].d=1&people[2].m=2&people[2].y=1985&people[5].d=', { people: [{ born }, {}] }],
  ['people[5].d=31&people[5].m=2&people[5].y=1985', refused('body/people/5/d')],
])
for (const [prefix, before, after] of [
  ['', 'born.', ''],
  ['', 'born[', ']'],
  ['body:', 'born.', ''],
  ['', 'born-', ''],
]) {
  const key = (part) => `${before}${part}${after}`
  const origins = Object.fromEntries(['day', 'month', 'year'].map((part) => [part, prefix + key(part)]))
  bodies(`boxes named as ${origins.day}`, closed({ born: from(origins, date) }), [
    [`${key('day')}=1&${key('month')}=2&${key('year')}=1985`, { born }],
  ])
}
const nested = from({ day: 'born.day', month: 'born.month', year: 'born.year' }, date)
bodies(
  'a nested key is found in either spelling',
  closed({ born: nested, child: closed({ born: nested }), size: from('query:page.size', number) }),
  [
    ['born[day]=1&born[month]=2&born[year]=1985', { born }],
    ['child.born.day=1&child.born.month=2&child.born.year=1985', { child: { born } }],
    ['child[born][day]=1&child[born][month]=2&child[born][year]=1985', { child: { born } }],
    ...['page.size=5', 'page[size]=5'].map((text) => [json({}, query(text)), { size: 5 }]),
  ],
)

class Money {
  text
  static convert = ({ amount, currency }) => instance(Money, { text: `${amount} ${currency}` })
}
const converters = [
  {
    name: 'sortCode',
    convert: (parts, { fail }) =>
      Object.keys(parts).length === 3 ? Object.values(parts).join('-') : fail('must have three parts'),
  },
  { name: 'joined', clean: ({ a, b }) => `${a}${b}` },
  { name: 'point', convert: ({ lat, lng }) => [lat, lng] },
]
bodies(
  'any group feeds a converter',
  closed({
    sort: from({ a: 's1', b: 's2', c: 's3' }, { ...string, 'x-convert': 'sortCode' }),
    code: from({ a: 'c1', b: 'c2' }, { ...string, maxLength: 4, 'x-convert': 'joined' }),
    at: from(
      { lat: 'y', lng: 'query:x' },
      object({ lat: number, lng: number }, { required: ['lat', 'lng'], 'x-convert': 'point' }),
    ),
    price: from({ amount: 'amount', currency: 'provider:currency' }, { type: 'object', 'x-type': 'Money' }),
  }),
  [
    ['s1=+01&s2=02&s3=03&c1=ab&c2=cd', { sort: '01-02-03', code: 'abcd' }],
    ['s1=&s2=&s3=&sort=99&at.lat=1', {}],
    [form('y=51.5', query('x=-1')), { at: [51.5, -1] }],
    [
      form('amount=5', { headers: { ...form().headers, 'x-currency': 'GBP' } }),
      { price: instance(Money, { text: '5 GBP' }) },
    ],
    ['s1=01', refused('body/s1 must have three parts')],
    ['c1=abc&c2=de', refused('body/c1')],
    [form('y=north', query('x=west')), refused('body/y', 'querystring/x')],
    ['y=51.5', refused("querystring must have required property 'x'")],
  ],
  { converters, types: { Money }, providers: { currency: ({ headers }) => headers['x-currency'] } },
)

t.test('route parameters make a date', async (t) => {
  const schema = { params: closed({ born: from(boxes, date) }) }
  await table(t, await serve(t, schema, { route: { url: '/:y/:m/:d' } }), 'params', asIs, [
    ['/1985/02/01', { born }],
    ['/1985/02/30', refused('params/d')],
    ['/%20/%20/%20', refused(/^params/)],
  ])
})
