import { readFileSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'
import { requireAsFastify } from '../support/stock.mjs'

const readManifest = (folder) => JSON.parse(readFileSync(new URL(`${folder}/package.json`, import.meta.url), 'utf8'))

export function describeMachine() {
  const manifests = [
    readManifest('../..'),
    ...['fastify', 'ajv', 'secure-json-parse'].map((name) => requireAsFastify(`${name}/package.json`)),
    ...Object.keys(readManifest('..').dependencies).map((name) => readManifest(`../node_modules/${name}`)),
  ]
  return {
    cpu: cpus()[0].model,
    cores: availableParallelism(),
    platform: `${process.platform} ${process.arch}`,
    node: process.versions.node,
    packages: Object.fromEntries(manifests.map(({ name, version }) => [name, version])),
  }
}

export function machineSummary({ cpu, cores, platform, node }) {
  return `${cpu}, ${cores} cores, ${platform}, Node ${node}`
}
