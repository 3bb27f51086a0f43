import t from 'tap'
import { boundApp, check, list, object, post, raw, string } from '../support/app.mjs'

t.test('raw is a number exactly as sent', async (t) => {
  const converters = [{ name: 'raw', convert: (value, context) => [value, context.raw] }]
  const field = { type: ['number', 'string'], 'x-convert': 'raw' }
  await check(
    t,
    list(field),
    [
      [
        raw('[2.50, "x", 1E2,7]'),
        [
          [2.5, '2.50'],
          ['x', undefined],
          [100, '1E2'],
          [7, '7'],
        ],
      ],
    ],
    { converters },
  )
})

t.test('one chain serves every source, and says which it is', async (t) => {
  const origin = { name: 'origin', convert: (text, { source, request }) => `${text} ${source} ${request.method}` }
  const app = await boundApp(t, { converters: [origin] })
  await app.register(import('@fastify/formbody'))
  const part = () => object({ v: { ...string, 'x-convert': ['uppercase', 'origin'] } })
  const schema = { params: part(), querystring: part(), headers: part(), body: part() }
  app.post('/:v', { schema }, async ({ params, query, headers, body }) => [params.v, query.v, headers.v, body.v])
  const others = ['A params POST', 'B query POST', 'C headers POST']
  t.strictSame((await post(app, '/%20a?v=+b', { v: ' d' }, { v: 'c' })).json(), [...others, 'D json POST'])
  const form = { v: 'c', 'content-type': 'application/x-www-form-urlencoded' }
  t.strictSame((await post(app, '/a?v=b', raw('v=+d'), form)).json(), [...others, 'D form POST'])
})
