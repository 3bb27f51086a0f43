import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { drawChart } from './chart.mjs'
import { describeMachine, machineSummary } from './machine.mjs'
import { markdownTable } from './table.mjs'

const resultsFile = new URL('../results.json', import.meta.url)
const docsFolder = new URL('../../docs/', import.meta.url)
const chartFile = new URL('performance.svg', docsFolder)
const pageFile = new URL('performance.md', docsFolder)

function mergeByName(savedRows, rows) {
  return [...new Map([...savedRows, ...rows].map((row) => [row.name, row])).values()]
}

const withFourDigits = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(4)) : value)

function replaceBlock(page, name, content) {
  const block = new RegExp(`(<!-- results:${name} -->).*?(<!-- /results:${name} -->)`, 's')
  return page.replace(block, (_, opening, closing) => `${opening}\n\n${content}\n\n${closing}`)
}

function updatePage(name, tables, machine) {
  const versions = Object.entries(machine.packages).map((entry) => entry.join(' '))
  const page = replaceBlock(readFileSync(pageFile, 'utf8'), name, tables.map(markdownTable).join('\n\n'))
  writeFileSync(
    pageFile,
    replaceBlock(page, 'machine', `${machineSummary(machine)}.\n\nVersions: ${versions.join(', ')}.`),
  )
}

/** Stores one section's rows and brings the docs up to date. A partial run replaces only the rows that it measured. */
export function save({ name, rows, tables, isPartial }) {
  const results = existsSync(resultsFile) ? JSON.parse(readFileSync(resultsFile, 'utf8')) : {}
  results.machine = describeMachine()
  results[name] = isPartial ? mergeByName(results[name] ?? [], rows) : rows
  writeFileSync(resultsFile, `${JSON.stringify(results, withFourDigits, 2)}\n`)

  mkdirSync(docsFolder, { recursive: true })
  if (results.speed) writeFileSync(chartFile, drawChart(results.speed, machineSummary(results.machine)))
  if (existsSync(pageFile)) updatePage(name, tables(results[name]), results.machine)
}
