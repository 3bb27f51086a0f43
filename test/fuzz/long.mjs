// npm run fuzz -- [--seed 7] [--inputs 1000000]
import { randomInt } from 'node:crypto'
import { parseArgs } from 'node:util'
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads'

const HANG_SECONDS = 20

async function work({ seed, inputs, position }) {
  const { fuzz, TARGETS } = await import('./campaign.mjs')
  for (const name of Object.keys(TARGETS)) {
    parentPort.postMessage(`${name}: `)
    const outcomes = await fuzz(name, seed, inputs, (index) => Atomics.store(position, 0, index))
    parentPort.postMessage(
      `${Object.entries(outcomes)
        .map(([outcome, count]) => `${count} ${outcome}`)
        .sort()
        .join(', ')}\n`,
    )
  }
}

/** The inputs run in a worker, so that this thread can tell when one hangs. */
function watch() {
  const { values } = parseArgs({ options: { seed: { type: 'string' }, inputs: { type: 'string' } } })
  const seed = Number(values.seed ?? process.env.SEED ?? randomInt(2 ** 31))
  const inputs = Number(values.inputs ?? 1_000_000)
  if (!Number.isInteger(seed) || !(inputs >= 1)) throw new Error('--seed takes an integer, and --inputs a count')
  console.log(`Fuzzing ${inputs} inputs with --seed ${seed}`)
  const position = new Int32Array(new SharedArrayBuffer(4))
  const worker = new Worker(new URL(import.meta.url), { workerData: { seed, inputs, position } })
  const fail = (message) => {
    console.error(`\n${message}`)
    process.exit(1)
  }
  let last = -1
  setInterval(() => {
    const index = Atomics.load(position, 0)
    if (index === last) fail(`Input ${index} hangs`)
    last = index
  }, HANG_SECONDS * 1000).unref()
  worker.on('message', (text) => process.stdout.write(text))
  worker.on('error', (error) => fail(error.message))
  worker.on('exit', (code) => (code === 0 ? console.log('No failures') : fail('An input was never answered')))
}

if (isMainThread) watch()
else await work(workerData)
