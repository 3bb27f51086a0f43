import cluster from 'node:cluster'
import { once } from 'node:events'
import { Agent } from 'node:http'
import { fileURLToPath } from 'node:url'
import { exchange } from './client.mjs'

const CLIENTS = 64

async function heapOf(worker) {
  worker.send('heap')
  const [bytes] = await once(worker, 'message', { signal: AbortSignal.timeout(30_000) })
  return bytes
}

/** Loads two workers on loopback, and reads their heaps after each round. It stops at the first wrong answer. */
export async function soak({ rounds, seconds }) {
  cluster.setupPrimary({
    exec: fileURLToPath(new URL('server.mjs', import.meta.url)),
    execArgv: ['--expose-gc'],
    args: [],
  })
  const workers = [cluster.fork(), cluster.fork()]
  const agent = new Agent({ keepAlive: true })
  const result = { requests: 0, kinds: {}, answeredBy: new Set(), heaps: [], failures: [] }
  try {
    const [[{ port }]] = await Promise.all(
      workers.map((worker) => once(worker, 'listening', { signal: AbortSignal.timeout(60_000) })),
    )
    const sendUntil = async (end) => {
      while (Date.now() < end && result.failures.length === 0) {
        const { kind, worker } = await exchange({ port, agent }, result.requests++)
        result.kinds[kind] = (result.kinds[kind] ?? 0) + 1
        if (worker) result.answeredBy.add(worker)
      }
    }
    for (let round = 0; round < rounds; round++) {
      const end = Date.now() + (seconds * 1000) / rounds
      await Promise.all(
        Array.from({ length: CLIENTS }, () => sendUntil(end).catch((error) => result.failures.push(error))),
      )
      if (result.failures.length > 0) break
      result.heaps.push(await Promise.all(workers.map(heapOf)))
    }
    return result
  } finally {
    agent.destroy()
    for (const worker of workers) worker.process.kill()
  }
}
