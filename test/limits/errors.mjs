import ajvErrors from 'ajv-errors'
import t from 'tap'
import { fill, isJson, JSON_WAYS, list, listField, object, serve, WAYS } from './kit.mjs'

const numbers = object({ a: list({ type: 'integer' }) })
const wrong = (way, count) => listField(way, 'a', Array(count).fill('x'))
const manyKeys = (way) => (isJson(way) ? `{${fill((n) => `"k${n}":1`, ',')}}` : fill((n) => `k${n}=1`, '&'))

function lists(t, answer, count, what) {
  t.strictSame([answer.status, answer.faults?.length], [400, count], what)
  t.ok(answer.text.length < 8192, 'in a short answer')
}

for (const way of WAYS) {
  t.test(`errors, ${way}: wrong items`, async (t) => {
    const send = await serve(t, way, numbers)
    lists(t, await send(wrong(way, 19)), 19, 'under the limit, all are listed')
    lists(t, await send(wrong(way, 20)), 20, 'at the limit, all are listed')
    lists(t, await send(wrong(way, 21)), 20, 'past it, the first 20 are')
    lists(t, await send(wrong(way, 260_000)), 20, 'a megabyte of faults')
  })

  t.test(`errors, ${way}: limits.errors moves the limit`, async (t) => {
    const send = await serve(t, way, numbers, { limits: { errors: 2 } })
    lists(t, await send(wrong(way, 3)), 2, 'three faults')
  })

  t.test(`errors, ${way}: problem details`, async (t) => {
    const send = await serve(t, way, numbers, { errors: 'problem' })
    t.equal(JSON.parse((await send(wrong(way, 260_000))).text).errors.length, 20)
  })

  t.test(`errors, ${way}: a megabyte of unknown keys`, async (t) => {
    const send = await serve(t, way, object({}, { additionalProperties: false }), { unknownKeys: 'reject' })
    lists(t, await send(manyKeys(way)), 20, 'refused')
  })

  t.test(`errors, ${way}: a megabyte of faults for a keyword of the app's own, under allErrors`, async (t) => {
    const each = (_, items) => {
      each.errors = items.map((_item, index) => ({ keyword: 'each', instancePath: `/${index}`, message: 'is wrong' }))
      return false
    }
    const ajv = { customOptions: { allErrors: true, keywords: [{ keyword: 'each', validate: each }] } }
    const send = await serve(t, way, object({ a: { type: 'array', each: true } }), {}, { ajv })
    lists(t, await send(wrong(way, 260_000)), 20, 'refused')
  })

  t.test(`errors, ${way}: a megabyte of faults that ajv-errors words`, async (t) => {
    const ajv = { customOptions: { allErrors: true }, plugins: [ajvErrors] }
    const send = await serve(
      t,
      way,
      object({ a: list({ type: 'integer' }, { errorMessage: 'is wrong' }) }),
      {},
      { ajv },
    )
    lists(t, await send(wrong(way, 260_000)), 1, 'refused')
  })
}

for (const way of JSON_WAYS) {
  t.test(`errors, ${way}: a megabyte of duplicate keys`, async (t) => {
    const send = await serve(t, way, object({ a: { type: 'integer' } }), { duplicateKeys: 'reject' })
    lists(t, await send(`{${fill(() => '"a":1', ',')}}`), 20, 'refused')
  })

  t.test(`errors, ${way}: a megabyte of objects that lack their keys`, async (t) => {
    const send = await serve(t, way, list({ type: 'object', required: ['a', 'b', 'c'] }))
    lists(t, await send(`[${fill(() => '{}', ',')}]`), 20, 'refused')
  })
}
