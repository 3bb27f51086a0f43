import t from 'tap'
import {
  boolean,
  closed,
  date,
  instance,
  integer,
  list,
  number,
  object,
  query,
  refused,
  serve,
  string,
  table,
} from './kit.mjs'

const queries = (name, querystring, rows, setting) =>
  t.test(name, async (t) => table(t, await serve(t, { querystring }, setting), 'query', query, rows))
const at = (...places) => refused(...places.map((place) => `querystring/${place}`))
const line = object({ sku: string, qty: integer }, { required: ['sku'] })

queries(
  'scalars go through the chain',
  object({ q: string, n: integer, on: boolean, day: date, at: { ...string, format: 'date-time' }, password: string }),
  [
    ['q=+007+&n=%2B7&on=YES&day=3+April+2025', { q: '007', n: 7, on: true, day: new Date('2025-04-03') }],
    ['at=2025-07-01T10:00:00+01:00', { at: new Date('2025-07-01T09:00Z') }],
    ['password=+a+&other=+b+&x.y=1&z[0]=1', { password: ' a ', other: ' b ', 'x.y': '1', 'z[0]': '1' }],
    ['n=1.5&on=maybe&day=04/25/2025', at('n', 'on', 'day')],
    ['n=null', at('n')],
    ['n=1&n=2', refused('querystring/n must be integer, sent only once')],
    ['q=a&q=a', at('q')],
    ['on=true&on=false', at('on')],
    ['day=2025-04-03&day=2025-04-04', at('day')],
    ['n[]=1', at('n')],
    ['q[$ne]=1', at('q')],
  ],
)

queries(
  'blank is absent for all but strings',
  object({
    q: string,
    n: number,
    on: boolean,
    day: date,
    ids: list(integer),
    box: object({ n: integer }),
    page: { ...integer, default: 1 },
  }),
  [
    ['', { page: 1 }],
    ['q=&n=&on=&day=&ids=&box=&page=', { q: '', page: 1 }],
    ['q=+&n=+&on&day=%20&page=+', { q: '', page: 1 }],
    ['ids=1&ids=&ids=2', { ids: [1, 2], page: 1 }],
  ],
)
queries('a required blank is missing', object({ n: integer }, { required: ['n'] }), [
  ['n=', refused("querystring must have required property 'n'")],
  ['N=1', refused(/'n'.*differs only in case/)],
])
const blanks = object({ q: string, s: { type: ['string', 'null'] }, n: { ...integer, nullable: true } })
queries("blank: 'absent'", blanks, [['q=&s=+&n=', {}]], { options: { blank: 'absent' } })
queries("blank: 'null'", blanks, [['q=&s=+&n=', { s: null, n: null }]], { options: { blank: 'null' } })
queries('text coerces under coerce: false', object({ n: list(integer) }), [['n=1', { n: [1] }]], {
  options: { coerce: false },
})

queries('objects', object({ a: object({ b: integer, c: object({ d: date }), tags: list(string) }), 'v.1': integer }), [
  ...['a.b=1', 'a[b]=1', 'a%5Bb%5D=1'].map((text) => [text, { a: { b: 1 } }]),
  ...['a.c.d', 'a[c][d]', 'a[c].d', 'a.c[d]'].map((key) => [
    `${key}=3/4/2025`,
    { a: { c: { d: new Date('2025-04-03') } } },
  ]),
  ['a.tags=x&a.tags=y&a[b]=2', { a: { tags: ['x', 'y'], b: 2 } }],
  ['v.1=5', { 'v.1': 5 }],
  ['a[b=1', { 'a[b': '1' }],
  ['a.b=x&a[c][d]=x', at('a/b', 'a/c/d')],
  ['a.b=1&a[b]=2', at('a/b')],
  ['a=1', at('a')],
  ['a=1&a.b=2', at('a')],
  ['a[__proto__][b]=1', at('a')],
])

queries('maps', object({ n: { type: 'object', additionalProperties: integer }, free: { type: 'object' } }), [
  ['n[a]=1&n.b=2&n[7]=3&n[x.y]=4', { n: { a: 1, b: 2, 7: 3, 'x.y': 4 } }],
  ['n[constructor]=1&n[toString]=2', { n: { constructor: 1, toString: 2 } }],
  ['free[a][b]=1', { free: { a: { b: '1' } } }],
  ['n[a]=x', at('n/a')],
])

queries(
  'lists',
  object({ a: list(integer, { maxItems: 3 }), s: list(string), lines: list(line), grid: list(list(integer)) }),
  [
    ...['a=1&a=2', 'a[]=1&a[]=2', 'a[0]=1&a[1]=2', 'a.0=1&a.1=2', 'a[10]=2&a[9]=1', 'a[5]=1&a[4000000000]=2'].map(
      (text) => [text, { a: [1, 2] }],
    ),
    ...['a=1', 'a[]=1', 'a[7]=1'].map((text) => [text, { a: [1] }]),
    ['s=a,b&s=+c+', { s: ['a,b', 'c'] }],
    ['lines[1].sku=b&lines[0][sku]=a&lines[0].qty=2', { lines: [{ sku: 'a', qty: 2 }, { sku: 'b' }] }],
    [
      'lines[][sku]=a&lines[][qty]=1&lines[][sku]=b&lines[][qty]=2',
      {
        lines: [
          { sku: 'a', qty: 1 },
          { sku: 'b', qty: 2 },
        ],
      },
    ],
    ['lines.sku=a', { lines: [{ sku: 'a' }] }],
    ['grid[0][0]=1&grid[0][1]=2&grid[1][]=3', { grid: [[1, 2], [3]] }],
    ['a=1&a=x', at('a/1')],
    ['a=1&a=2&a=3&a=4', at('a')],
    ['a[0]=1&a[0]=2', at('a/0')],
    ['a[-1]=1', at('a')],
    ['lines[3].sku=a&lines[8].sku=b&lines[8].qty=x&lines[9].qty=1', at('lines/8/qty', 'lines/9')],
  ],
)

queries(
  'x-split',
  object({
    ids: list(integer, { 'x-split': ',', uniqueItems: true }),
    words: list(string, { 'x-split': '|' }),
    point: { type: 'array', items: [number, number], minItems: 2, additionalItems: false, 'x-split': ',' },
    f: object({ days: list(date, { 'x-split': ';' }) }),
  }),
  [
    ...['ids=1,2,3', 'ids=1%2C+2+,3', 'ids=1,2&ids=3', 'ids[]=1&ids[]=2,3', 'ids=1,,2,3,'].map((text) => [
      text,
      { ids: [1, 2, 3] },
    ]),
    ['ids=', {}],
    ['words=a,b|+c', { words: ['a,b', 'c'] }],
    ['point=51.5,-0.12', { point: [51.5, -0.12] }],
    ['f.days=1/2/2025;2/2/2025', { f: { days: [new Date('2025-02-01'), new Date('2025-02-02')] } }],
    ['ids=1,x', at('ids/1')],
    ['ids=1,01', at('ids')],
    ['point=,2', at('point/0')],
  ],
)

class Near {}
class Within {}
const variants = {
  near: { class: Near, schema: object({ miles: number, to: object({ town: string }) }, { required: ['miles'] }) },
  within: { class: Within, schema: object({ towns: list(string) }) },
}
const area = object({ kind: string }, { 'x-type': 'Area' })
const options = { types: { Area: { discriminator: 'kind', variants } } }
queries(
  'an abstract model at the root',
  area,
  [
    ['miles=2.5&to.town=Ely&kind=+near', instance(Near, { miles: 2.5, to: { town: 'Ely' }, kind: 'near' })],
    ['kind=within&towns[]=Ely&miles=x', instance(Within, { kind: 'within', towns: ['Ely'] })],
    ['kind=near&miles=x', at('miles')],
    ['kind=far', refused(/^querystring\/kind .*near.*within/)],
    ['kind=near&kind=within', at('kind')],
  ],
  { options },
)
queries(
  'abstract models in a list',
  object({ in: list(area) }),
  [
    [
      'in[0].kind=near&in[0].miles=1&in[1].kind=within',
      { in: [instance(Near, { kind: 'near', miles: 1 }), instance(Within, { kind: 'within' })] },
    ],
  ],
  { options },
)
queries(
  'a value or a range',
  object({ n: { anyOf: [integer, closed({ gte: integer })] }, m: { oneOf: [integer, list(integer)] } }),
  [
    ['n=1&m=1', { n: 1, m: 1 }],
    ['n[gte]=1&m=1&m=2', { n: { gte: 1 }, m: [1, 2] }],
  ],
)
queries(
  'keys nest behind $ref, allOf and recursion',
  { allOf: [object({ filter: { $ref: 'Filter#' } }), object({ n: integer })] },
  [['n=1&filter.or[0].or[0].n=2', { n: 1, filter: { or: [{ or: [{ n: 2 }] }] } }]],
  { schemas: [object({ n: integer, or: list({ $ref: 'Filter#' }) }, { $id: 'Filter' })] },
)

const strict = closed({ a: closed({ b: integer }) })
queries('unknown keys are stripped', strict, [['a.b=1&a.c=2&d[e]=3', { a: { b: 1 } }]])
queries(
  'or rejected',
  strict,
  [
    ['a.b=1', { a: { b: 1 } }],
    ['a.c=2&d[e]=3', refused('querystring/a must NOT have additional', 'querystring must NOT have additional')],
  ],
  { options: { unknownKeys: 'reject' } },
)
queries("the app's own query parser", strict, [['anything', { a: { b: 1 } }]], {
  server: { routerOptions: { querystringParser: () => ({ a: { b: ' 1' } }) } },
})

t.test('a map of objects builds no shape that JSON would be refused for', async (t) => {
  const send = await serve(t, { querystring: { type: 'object', additionalProperties: { type: 'object' } } })
  for (const key of ['__proto__[admin]', 'a[constructor][prototype][admin]']) {
    t.equal((await send({ url: `/?${key}=1` })).status, 400, key)
  }
})
