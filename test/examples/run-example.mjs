import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

export const examplePath = (name) => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url))

/** What an example prints, in a zone far from London. Rejects unless it exits with 0. */
export async function runExample(name) {
  const env = { ...process.env, TZ: 'America/Los_Angeles' }
  const { stdout } = await promisify(execFile)(process.execPath, [examplePath(name)], { env })
  return stdout
}
