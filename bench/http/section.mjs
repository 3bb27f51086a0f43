import { count, percent, ratio, verdict } from '../report/format.mjs'
import { nextMessage, startChild } from '../support/child.mjs'
import { compareRounds } from '../support/statistics.mjs'
import { load } from './load.mjs'
import { scenarios } from './scenarios.mjs'

const script = new URL('server.mjs', import.meta.url)
// Several launches, since two processes with the same code can differ by more than the targets allow.
const fullPace = { launches: 6, warmUpSeconds: 1.5, rounds: 8, seconds: 0.3 }
const quickPace = { launches: 1, warmUpSeconds: 0.8, rounds: 2, seconds: 0.5 }

export const title = 'requests a second on loopback, against stock Fastify'

async function loadFreshServers(name, traffic, pace) {
  const servers = [false, true].map((withPlugin) => ({ child: startChild(script, { name, withPlugin }), rounds: [] }))
  try {
    await Promise.all(servers.map(async (server) => Object.assign(server, { url: await nextMessage(server.child) })))
    for (const server of servers) await load(server, traffic, pace.warmUpSeconds)
    for (let round = 0; round < pace.rounds; round++) {
      for (const server of round % 2 === 0 ? servers : servers.toReversed()) {
        server.rounds.push(await load(server, traffic, pace.seconds))
      }
    }
    const [stock, plugin] = servers
    return stock.rounds.map((figures, round) => ({ stock: figures, plugin: plugin.rounds[round] }))
  } finally {
    for (const { child } of servers) child.kill()
  }
}

export async function measure({ quick, isSelected }) {
  const pace = quick ? quickPace : fullPace
  const rows = []
  for (const { name, target, create } of scenarios.filter(isSelected)) {
    const traffic = create()
    const rounds = []
    for (let launch = 0; launch < pace.launches; launch++) rounds.push(...(await loadFreshServers(name, traffic, pace)))
    rows.push({
      name,
      target,
      perSecond: compareRounds(rounds, 'perSecond'),
      cpuPerRequest: compareRounds(rounds, 'cpuPerRequest'),
      busyShare: compareRounds(rounds, 'busyShare'),
    })
  }
  return rows
}

export function tables(rows) {
  const head = [
    'Request',
    'Stock req/s',
    'Plugin req/s',
    'Ratio',
    'At least',
    'Result',
    'CPU per request',
    'Busy: stock, plugin',
  ]
  const cells = ({ name, target, perSecond, cpuPerRequest, busyShare }) => [
    name,
    count(perSecond.stock),
    count(perSecond.plugin),
    ratio(perSecond.ratio),
    ratio(target),
    verdict(perSecond.ratio >= target),
    ratio(cpuPerRequest.ratio),
    `${percent(busyShare.stock)}, ${percent(busyShare.plugin)}`,
  ]
  return [[head, ...rows.map(cells)]]
}
