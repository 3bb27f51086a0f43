// Keeps one field of each of many large bodies, and reports the bytes that stay in use.
import assert from 'node:assert/strict'
import { setImmediate } from 'node:timers/promises'
import { createBinder } from '../../dist/plugin/index.mjs'
import { readJob } from '../support/child.mjs'
import { times } from '../support/random.mjs'
import { createStockCompiler } from '../support/stock.mjs'
import { toBytes } from '../workloads/json.mjs'
import { createOrders, orderCounts } from '../workloads/order-data.mjs'
import { orderOptions, orderSchemas } from '../workloads/order-model.mjs'

const { bodyCount, withPlugin } = readJob()

const binder = withPlugin
  ? createBinder(orderSchemas.schema, orderOptions)
  : { parse: createStockCompiler()(orderSchemas.stockSchema) }
const orders = createOrders(orderCounts['900 KB'], 1)

// V8 copies a slice of under 13 characters. A longer one may point into its parent, and keep all of it alive.
const noteOf = (body) => `Leave at gate number ${body}`

function keepNoteOf(body) {
  const position = Math.floor((body / bodyCount) * orders.length)
  const bytes = toBytes(orders.with(position, { ...orders[position], note: noteOf(body) }))
  return binder.parse(bytes)[position].note
}

async function bytesInUse() {
  // Buffers are released a turn after the collection that finds them dead.
  for (let pass = 0; pass < 3; pass++) {
    globalThis.gc()
    await setImmediate()
  }
  const { heapUsed, external } = process.memoryUsage()
  return heapUsed + external
}

const before = await bytesInUse()
const notes = times(bodyCount, keepNoteOf)
const after = await bytesInUse()

assert.deepEqual(notes, times(bodyCount, noteOf))
process.send(after - before)
