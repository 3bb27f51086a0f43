import t from 'tap'
import { FLAT_WAYS, fill, list, object, passes, refusedBy, serve } from './kit.mjs'

const schema = object({
  a: list({ type: 'string' }),
  lines: list(object({ qty: { type: 'integer' } })),
  byId: { type: 'object', additionalProperties: { type: 'string' } },
})

for (const way of FLAT_WAYS) {
  t.test(`index digits, ${way}`, async (t) => {
    const send = await serve(t, way, schema)
    const largest = '9'.repeat(15)
    t.strictSame((await send(`a[${largest}]=y&a[7]=x`)).model?.a, ['x', 'y'], 'an index gives order, and no length')
    for (const index of [`${largest}9`, '9'.repeat(1_048_000)]) {
      for (const key of [`a[${index}]`, `a.${index}`, `lines[${index}].qty`])
        refusedBy(t, await send(`${key}=1`), 'indexDigits', `${key.slice(0, 7)}…: ${index.length} digits`)
    }
    t.strictSame((await send(`byId[${largest}9]=x`)).model?.byId, { [`${largest}9`]: 'x' }, "a map's key is no index")

    const sparse = fill((n) => `a[${4_000_000_000 - n * 50_000}]=x`, '&')
    t.equal((await send(sparse)).model?.a.length, sparse.split('&').length, 'a megabyte of far-apart indexes')
  })

  t.test(`index digits, ${way}: limits.indexDigits moves the limit`, async (t) => {
    const send = await serve(t, way, schema, { limits: { indexDigits: 2 } })
    passes(t, await send('a[99]=x'), '2 digits')
    refusedBy(t, await send('a[100]=x'), 'indexDigits', '3 digits')
  })
}
