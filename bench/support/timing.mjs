import { createRandom } from './random.mjs'

/** The latest result is stored where the optimiser must assume that someone reads it. */
export const sink = { result: undefined }

/** Makes every call of the list `passes` times, and gives the mean microseconds of one call. */
export function runCalls(calls, passes) {
  const start = performance.now()
  for (let pass = 0; pass < passes; pass++) {
    for (const { parse, bytes } of calls) sink.result = parse(bytes)
  }
  return ((performance.now() - start) * 1000) / (passes * calls.length)
}

/** Warms the calls up, and gives the number of passes that fill a round. */
export function warmUp(calls, { warmUpMs, roundMs }) {
  const end = performance.now() + warmUpMs
  let passes = 1
  do {
    const passMs = (runCalls(calls, passes) * calls.length) / 1000
    passes = Math.ceil(roundMs / passMs)
  } while (performance.now() < end)
  return passes
}

/**
 * Times groups of contenders, each a list of calls, and gives the microseconds of every round in the same shape.
 * A group runs back to back in a new order each round, so that nobody always inherits the same rival's garbage.
 */
export function timeInterleaved(groups, pace) {
  const random = createRandom(1)
  const timed = groups.map((group) => group.map((calls) => ({ calls, passes: warmUp(calls, pace), rounds: [] })))
  for (let round = 0; round < pace.rounds; round++) {
    for (const { calls, passes, rounds } of timed.flatMap(random.shuffled)) rounds.push(runCalls(calls, passes))
  }
  return timed.map((group) => group.map(({ rounds }) => rounds))
}
