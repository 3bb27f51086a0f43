// Measures one input at its size and at ten times that.
import { BindingError, createBinder } from '../../dist/plugin/index.mjs'
import { readJob } from '../support/child.mjs'
import { times } from '../support/random.mjs'
import { expectingRefusal } from '../support/refusal.mjs'
import { median, medianRatio } from '../support/statistics.mjs'
import { runCalls, timeInterleaved, warmUp } from '../support/timing.mjs'
import { bytesAllocatedBy } from './allocation.mjs'
import { inputs } from './inputs.mjs'

// Below this, a ratio of allocations would compare noise with noise.
const leastAllocation = 1000

const { name, pace } = readJob()
const { schema, options, isFaulty, size, write } = inputs.find((input) => input.name === name)

const binder = createBinder(schema, options)
const bind = (bytes) => binder.parse(bytes)
const parse = isFaulty ? expectingRefusal(bind, BindingError) : bind
const callWith = (text) => ({ parse, bytes: Buffer.from(text) })

function allocationPerCall(calls) {
  const passes = warmUp(calls, pace)
  const allocated = median(times(3, () => bytesAllocatedBy(() => runCalls(calls, passes))))
  return Math.max(allocated / (passes * calls.length), leastAllocation)
}

const small = times(10, (part) => callWith(write(size, part)))
const large = [callWith(write(size * 10, 0))]

const [[smallRounds, largeRounds]] = timeInterleaved([[small, large]], pace)
const allocatedBytes = allocationPerCall(large)

process.send({
  bytes: large[0].bytes.length,
  microseconds: median(largeRounds),
  allocatedBytes,
  timeRatio: medianRatio(largeRounds, smallRounds),
  memoryRatio: allocatedBytes / allocationPerCall(small),
})
