import { duration, ratio, verdict } from '../report/format.mjs'
import { runChild } from '../support/child.mjs'
import { compareRounds } from '../support/statistics.mjs'
import { checkForAdyen } from '../workloads/adyen.mjs'

const script = new URL('child.mjs', import.meta.url)
const milestones = [
  { name: "Adyen's routes are ready", figure: 'ready', target: 1 },
  { name: "Adyen's examples are each answered once", figure: 'answered' },
]

export const title = 'time from before loading the modules, against stock Fastify'

export async function measure({ quick, shared, isSelected }) {
  const selected = milestones.filter(isSelected)
  if (selected.length === 0 || !checkForAdyen(shared)) return []
  const rounds = []
  for (let round = 0; round < (quick ? 2 : 7); round++) {
    const figures = {}
    for (const app of round % 2 === 0 ? ['stock', 'plugin'] : ['plugin', 'stock']) {
      figures[app] = await runChild(script, { shared, withPlugin: app === 'plugin' })
    }
    rounds.push(figures)
  }
  return selected.map(({ name, figure, target }) => ({ name, target, microseconds: compareRounds(rounds, figure) }))
}

export function tables(rows) {
  const cells = ({ name, target, microseconds }) => [
    name,
    duration(microseconds.stock),
    duration(microseconds.plugin),
    ratio(microseconds.ratio),
    ...(target === undefined ? ['', ''] : [ratio(target), verdict(microseconds.ratio <= target)]),
  ]
  return [[['Until', 'Stock', 'Plugin', 'Ratio', 'At most', 'Result'], ...rows.map(cells)]]
}
