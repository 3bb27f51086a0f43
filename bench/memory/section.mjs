import { size, verdict } from '../report/format.mjs'
import { runChild } from '../support/child.mjs'

const script = new URL('child.mjs', import.meta.url)
const bodyCount = 200
const workload = { name: `one field kept from each of ${bodyCount} bodies of 900 KB`, targetBytes: 10e6 }

export const title = 'heap and external memory still in use after garbage collection'

export async function measure({ isSelected }) {
  if (!isSelected(workload)) return []
  const bytesHeld = (withPlugin) => runChild(script, { bodyCount, withPlugin }, { execArgv: ['--expose-gc'] })
  const [stockBytes, pluginBytes] = await Promise.all([bytesHeld(false), bytesHeld(true)])
  return [{ ...workload, stockBytes, pluginBytes }]
}

export function tables(rows) {
  const cells = ({ name, stockBytes, pluginBytes, targetBytes }) => [
    name,
    size(stockBytes),
    size(pluginBytes),
    size(targetBytes),
    verdict(pluginBytes < targetBytes),
  ]
  return [[['Workload', 'Stock', 'Plugin', 'Under', 'Result'], ...rows.map(cells)]]
}
