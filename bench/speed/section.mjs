import { peerFiles } from '../peers/index.mjs'
import { duration, ratio, size, verdict } from '../report/format.mjs'
import { runChild } from '../support/child.mjs'
import { checkForAdyen } from '../workloads/adyen.mjs'
import { workloads } from '../workloads/index.mjs'

const script = new URL('child.mjs', import.meta.url)
const fullPace = { warmUpMs: 500, largeSchemaWarmUpMs: 3000, roundMs: 40, rounds: 17 }
const quickPace = { warmUpMs: 100, largeSchemaWarmUpMs: 400, roundMs: 12, rounds: 5 }

export const title = "time from bytes to model, against stock Fastify's parse and validate"

const namesOf = (list) => list.map(({ name }) => name)

export async function measure({ quick, withPeers, shared, isSelected }) {
  if (!workloads.some(isSelected)) return []
  const hasAdyen = checkForAdyen(shared)
  const available = workloads.filter(({ needsAdyen }) => hasAdyen || !needsAdyen)
  const selected = available.filter(isSelected)
  const job = { shared, pace: quick ? quickPace : fullPace }

  const alsoServed = namesOf(available.filter((workload) => !isSelected(workload)))
  const together = await runChild(script, { ...job, names: namesOf(selected), alsoServed })

  const rows = []
  for (const [index, { name, target, hasPeers }] of selected.entries()) {
    const peerNames = withPeers && hasPeers ? Object.keys(peerFiles) : []
    const [alone] = await runChild(script, { ...job, names: [name], peerNames })
    rows.push({ name, target, ...alone, manySchemasRatio: together[index].ratio })
  }
  return rows
}

function targetTable(rows) {
  return [
    ['Workload', 'Body', 'Baseline', 'Plugin', 'Single schema', 'Many schemas', 'At most', 'Result'],
    ...rows.map((row) => [
      row.name,
      size(row.bytes),
      duration(row.baselineMicroseconds),
      duration(row.microseconds),
      ratio(row.ratio),
      ratio(row.manySchemasRatio),
      ...(row.target === undefined
        ? ['', '']
        : [ratio(row.target), verdict(Math.max(row.ratio, row.manySchemasRatio) <= row.target)]),
    ]),
  ]
}

function peerTable(rows) {
  const peerNames = Object.keys(rows[0].peers)
  return [
    ['Workload', 'Plugin', ...peerNames, 'Ahead of all'],
    ...rows.map((row) => [
      row.name,
      ratio(row.ratio),
      ...peerNames.map((name) => ratio(row.peers[name])),
      verdict(row.ratio < Math.min(...Object.values(row.peers))),
    ]),
  ]
}

export function tables(rows) {
  const withPeers = rows.filter(({ peers }) => Object.keys(peers).length > 0)
  return withPeers.length > 0 ? [targetTable(rows), peerTable(withPeers)] : [targetTable(rows)]
}
