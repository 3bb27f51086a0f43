import t from 'tap'
import { check, closed, faults, integer, object, raw, refused, serve, string } from '../support/app.mjs'

const schema = object({ a: string })
const as = (type) => ({ 'content-type': type })
const unsupported = refused(/./, { status: 415, code: 'FST_ERR_CTP_INVALID_MEDIA_TYPE' })
const unreadable = (message) => refused(message, { code: 'FST_ERR_CTP_INVALID_JSON_BODY' })

t.test('application/json and application/*+json', async (t) => {
  const types = [
    'Application/JSON',
    'application/json;charset=UTF-8',
    'application/merge-patch+json',
    'application/vnd.api+json; ext="x"',
    'APPLICATION/LD+JSON',
  ]
  await check(t, schema, [
    ...types.flatMap((type) => [
      [{ a: ' a' }, { a: 'a' }, as(type)],
      [{ a: {} }, faults('/a type'), as(type)],
    ]),
    ...[
      'application/xml',
      'application/jsonp',
      'application/a+json5',
      'image/a+json',
      'application/x-www-form-urlencoded',
    ].map((type) => [{}, unsupported, as(type)]),
    [{ a: 'a' }, faults('type'), as('text/plain')],
  ])
})

t.test('a content map binds the types it lists, and refuses the rest', async (t) => {
  const content = {
    'application/json': { schema },
    'application/vnd.v2+json': { schema: object({ a: integer }) },
    'text/plain': { schema: string },
  }
  await check(t, { content }, [
    [{ a: 1 }, { a: '1' }, as('Application/JSON; charset=utf-8')],
    [{ a: '1' }, { a: 1 }, as('application/vnd.v2+json')],
    [raw(' a '), 'a', as('text/plain')],
    [{ a: {} }, unsupported, as('application/vnd.v3+json')],
  ])
  await check(t, { content: { 'text/plain': { schema: string } } }, [[{}, unsupported]])
})

t.test('without a schema, the body is plain JSON', async (t) => {
  await check(t, undefined, [[{ a: ' a ', on: '2024-01-02', n: '1' }], [' a '], [null], [0], [false]])
})

t.test('an empty body is no body', async (t) => {
  for (const headers of [{}, as(undefined)]) {
    await check(t, undefined, [[raw(''), undefined, headers]])
    await check(t, schema, [[raw(''), faults('type'), headers]])
    await check(t, { ...schema, nullable: true }, [[raw(''), undefined, headers]])
  }
})

t.test('a syntax error gives line, column and cause, but no body text', async (t) => {
  const { send } = await serve(t, schema)
  for (const [text, place, cause] of [
    ['{"a":"hush",}', 'line 1, column 13', /comma|key|name/],
    ['{\n  "a": "hush"\n  "b": 1\n}', 'line 3, column 3', /,|comma/],
    ['{\r\n"a": hush}', 'line 2, column 6', /value/],
    ["{'hush':1}", 'line 1, column 2', /double quot/],
    ['{"é€":"hush",x}', 'line 1, column 14', /key|name/],
    ['{"a":"hush', 'line 1, column 11', /end|clos/],
    ['{"a":"hush\n"}', 'line 1, column 11', /escap|line break/],
    ['{"a":"hush"} hush', 'line 1, column 14', /after|end/],
    ['  ', 'line 1, column 3', /end|value/],
  ]) {
    const answer = await send(raw(text))
    t.match(answer, { status: 400, code: 'FST_ERR_CTP_INVALID_JSON_BODY', message: place }, place)
    t.match(answer.message.replace(place, ''), cause)
    t.notMatch(answer.message, /hush/)
  }
})

t.test('bad JSON is refused in keys that binding drops, and before any other fault', async (t) => {
  const values = ['01', '1.', '.5', '+1', 'NaN', 'tru', '"\\x"', '"\\u12"', '"\t"', '[1,]', '{"a"}', '/**/1', '\u00a01']
  await check(
    t,
    closed({ a: integer }),
    values
      .flatMap((value) => [`{"z":${value}}`, `{"a":"x","z":${value}}`])
      .map((text) => [raw(text), unreadable(/line 1, column/)]),
  )
})

t.test('bodyLimit holds, for the server and for a route', async (t) => {
  const tooLarge = refused(/too large/, { status: 413, code: 'FST_ERR_CTP_BODY_TOO_LARGE' })
  const rows = [['12345678'], ['123456789', tooLarge], ['123456789', tooLarge, as('application/a+json')]]
  await check(t, string, rows, { server: { bodyLimit: 10 } })
  await check(t, string, rows, { route: { bodyLimit: 10 } })
})

t.test('the poisoning options hold', async (t) => {
  for (const [option, poison] of [
    ['onProtoPoisoning', '"__proto__":{"admin":true}'],
    ['onProtoPoisoning', '"\\u005f_proto__":{"admin":true}'],
    ['onConstructorPoisoning', '"constructor":{"prototype":{"admin":true}}'],
  ]) {
    const [top, deep] = [`{"a":"a",${poison}}`, `{"z":[{${poison}}]}`]
    for (const body of [undefined, schema, closed({ a: string })]) {
      await check(
        t,
        body,
        [top, deep].map((text) => [raw(text), unreadable(/./)]),
      )
    }
    for (const body of [undefined, schema]) {
      await check(
        t,
        body,
        [
          [raw(top), { a: 'a' }],
          [raw(deep), { z: [{}] }],
        ],
        { server: { [option]: 'remove' } },
      )
      await check(
        t,
        body,
        [top, deep].map((text) => [raw(text), JSON.parse(text)]),
        { server: { [option]: 'ignore' } },
      )
    }
  }
  await check(t, schema, [[{ constructor: { name: 'a' }, a: '__proto__' }]])
})
