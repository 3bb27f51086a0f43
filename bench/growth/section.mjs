import { duration, ratio, size, verdict } from '../report/format.mjs'
import { runChild } from '../support/child.mjs'
import { inputs } from './inputs.mjs'

const script = new URL('child.mjs', import.meta.url)
const fullPace = { warmUpMs: 200, roundMs: 40, rounds: 7 }
const quickPace = { warmUpMs: 50, roundMs: 10, rounds: 3 }
const target = 20

const childOptions = {
  // A collector on other threads would free memory between the readings that count it.
  execArgv: ['--expose-gc', '--single-threaded-gc', '--max-old-space-size=256'],
  timeout: 60_000,
}
const failureBySignal = { SIGTERM: 'timed out', SIGABRT: 'out of memory' }

export const title = 'the cost of ten times the input, where about 10 is linear'

async function measureInput(name, pace) {
  try {
    return await runChild(script, { name, pace }, childOptions)
  } catch (error) {
    const failure = failureBySignal[error.signal]
    if (failure === undefined) throw error
    return { failure }
  }
}

export async function measure({ quick, isSelected }) {
  const rows = []
  for (const { name } of inputs.filter(isSelected)) {
    rows.push({ name, target, ...(await measureInput(name, quick ? quickPace : fullPace)) })
  }
  return rows
}

function cells(row) {
  if (row.failure) return [row.name, '', row.failure, '', '', '', ratio(row.target), verdict(false)]
  return [
    row.name,
    size(row.bytes),
    duration(row.microseconds),
    size(row.allocatedBytes),
    ratio(row.timeRatio),
    ratio(row.memoryRatio),
    ratio(row.target),
    verdict(Math.max(row.timeRatio, row.memoryRatio) <= row.target),
  ]
}

export function tables(rows) {
  const head = ['Input', 'Larger body', 'Time', 'Allocated', 'Time ratio', 'Memory ratio', 'At most', 'Result']
  return [[head, ...rows.map(cells)]]
}
