import autocannon from 'autocannon'
import { nextMessage } from '../support/child.mjs'

// Pipelining makes a request cheap to send, so that the server is the bottleneck even on two cores.
const concurrency = { connections: 10, pipelining: 10 }

function workDoneBy(child) {
  child.send('report')
  return nextMessage(child)
}

/** Loads a server from this process for a fixed time. Any answer but the expected 200 is an error. */
export async function load({ child, url }, { requests, expectedAnswer }, seconds) {
  const expectedBody = String(expectedAnswer)
  const before = await workDoneBy(child)
  const result = await autocannon({
    url,
    requests: requests.map((request) => ({ ...request })),
    ...concurrency,
    duration: seconds,
    sampleInt: 100,
    verifyBody: (body) => body === expectedBody,
  })
  const after = await workDoneBy(child)

  const { errors, mismatches, statusCodeStats } = result
  if (errors > 0 || mismatches > 0 || Object.keys(statusCodeStats).join() !== '200') {
    throw new Error(`The server gave wrong answers: ${JSON.stringify({ errors, mismatches, statusCodeStats })}`)
  }
  const elapsedSeconds = (result.finish - result.start) / 1000
  const cpuMicroseconds = after.cpuMicroseconds - before.cpuMicroseconds
  return {
    perSecond: statusCodeStats[200].count / elapsedSeconds,
    cpuPerRequest: cpuMicroseconds / (after.requests - before.requests),
    busyShare: cpuMicroseconds / 1e6 / elapsedSeconds,
  }
}
