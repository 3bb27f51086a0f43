import { fork } from 'node:child_process'

/** Starts a script in a fresh process, where `readJob` gives it `job`. */
export function startChild(script, job, options) {
  return fork(script, [JSON.stringify(job)], { execArgv: [], ...options })
}

export function readJob() {
  return JSON.parse(process.argv[2])
}

/** Rejects if the child ends first. The error's `signal` tells whether it was killed. */
export function nextMessage(child) {
  return new Promise((resolve, reject) => {
    const onClose = (code, signal) =>
      reject(Object.assign(new Error(`A measuring process ended with ${signal ?? `code ${code}`}`), { signal }))
    child.once('close', onClose)
    child.once('message', (message) => {
      child.off('close', onClose)
      resolve(message)
    })
  })
}

/** Gives the one message that a script sends. Waits for its end, so that it cannot disturb the next measurement. */
export async function runChild(script, job, options) {
  const child = startChild(script, job, options)
  const closed = new Promise((resolve) => child.once('close', resolve))
  const result = await nextMessage(child)
  await closed
  return result
}
