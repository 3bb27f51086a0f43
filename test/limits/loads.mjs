import { setImmediate } from 'node:timers/promises'
import t from 'tap'
import { list, listField, object, refusedBy, serve, WAYS } from './kit.mjs'

const schema = object({ a: list({ type: 'string', 'x-convert': 'record' }) })

async function serveRecords(t, way, limits = {}) {
  let count
  let running = 0
  const record = {
    name: 'record',
    async load(id, context) {
      count.calls++
      count.atOnce = Math.max(count.atOnce, ++running)
      await setImmediate()
      running--
      return id === 'missing' ? context.fail('must name a record') : { id }
    },
  }
  const send = await serve(t, way, schema, { converters: [record], limits })
  return async (length, id = 'x') => {
    count = { calls: 0, atOnce: 0 }
    return { ...(await send(listField(way, 'a', Array(length).fill(id)))), count }
  }
}

for (const way of WAYS) {
  t.test(`loads, ${way}`, async (t) => {
    const send = await serveRecords(t, way)
    const atLimit = await send(1000)
    t.equal(atLimit.model?.a.filter(({ id }) => id === 'x').length, 1000, '1000 loads')
    t.strictSame(atLimit.count, { calls: 1000, atOnce: 10 }, 'each runs once, ten at a time')
    for (const length of [1001, 260_000]) {
      const answer = await send(length)
      refusedBy(t, answer, 'loads', `${length} loads`)
      t.equal(answer.count.calls, 0, 'none of them starts')
    }
    const failing = await send(1000, 'missing')
    t.equal(failing.faults.length, 20, 'loads that fail are faults')
    t.ok(failing.count.calls < 20 + 10, 'and no more start once the list of faults is full')
  })

  t.test(`loads, ${way}: limits.loads and limits.concurrentLoads move the limits`, async (t) => {
    const send = await serveRecords(t, way, { loads: 5, concurrentLoads: 2 })
    t.strictSame((await send(5)).count, { calls: 5, atOnce: 2 })
    refusedBy(t, await send(6), 'loads', '6 loads')
  })

  t.test(`loads, ${way}: async keywords count as loads`, async (t) => {
    const ajv = { customOptions: { keywords: [{ keyword: 'exists', async: true, validate: async () => true }] } }
    const send = await serve(
      t,
      way,
      object({ a: list({ type: 'string', exists: true }) }, { $async: true }),
      {},
      { ajv },
    )
    t.equal((await send(listField(way, 'a', Array(1000).fill('x')))).status, 200, '1000 checks')
    refusedBy(t, await send(listField(way, 'a', Array(260_000).fill('x'))), 'loads', 'a megabyte of them')
  })
}
