// Times the named workloads in this one process, after it has warmed up on those in `alsoServed` too.
import { readJob } from '../support/child.mjs'
import { median, medianRatio } from '../support/statistics.mjs'
import { timeInterleaved, warmUp } from '../support/timing.mjs'
import { workloads } from '../workloads/index.mjs'
import { createContenders } from './contenders.mjs'

const { names, alsoServed = [], peerNames = [], shared, pace } = readJob()

async function contendersFor(name) {
  const workload = workloads.find((candidate) => candidate.name === name)
  const contenders = await createContenders(workload, shared, peerNames)
  // The code for a large schema, Ajv's above all, takes seconds to reach its full speed.
  if (workload.hasLargeSchema) {
    for (const calls of contenders) warmUp(calls, { ...pace, warmUpMs: pace.largeSchemaWarmUpMs })
  }
  return contenders
}

const groups = await Promise.all(names.map(contendersFor))
const untimedGroups = await Promise.all(alsoServed.map(contendersFor))
for (const calls of untimedGroups.flat()) warmUp(calls, pace)

const results = timeInterleaved(groups, pace).map(([baseline, plugin, ...peers], index) => {
  const [calls] = groups[index]
  return {
    bytes: calls.reduce((sum, { bytes }) => sum + bytes.length, 0) / calls.length,
    baselineMicroseconds: median(baseline),
    microseconds: median(plugin),
    ratio: medianRatio(plugin, baseline),
    peers: Object.fromEntries(peers.map((rounds, peer) => [peerNames[peer], medianRatio(rounds, baseline)])),
  }
})

process.send(results)
