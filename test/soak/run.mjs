import assert from 'node:assert/strict'
import { soak } from './soak.mjs'

const MEGABYTE = 1024 * 1024
const MOST_GROWTH = 2 * MEGABYTE

const { requests, kinds, answeredBy, heaps, failures } = await soak({ rounds: 6, seconds: 60 })
if (failures.length > 0) throw failures[0]
console.log(`${requests} requests in 60 seconds, with no wrong answer:`, kinds)
assert.equal(answeredBy.size, 2, 'both workers must answer')
for (const worker of [0, 1]) {
  const sizes = heaps.map((round) => round[worker])
  console.log(
    `Worker ${worker + 1}, MB in use every 10 seconds: ${sizes.map((size) => (size / MEGABYTE).toFixed(1)).join(', ')}`,
  )
  assert.ok(sizes.at(-1) - sizes[0] < MOST_GROWTH, 'the heap must grow by less than 2 MB after the first round')
}
