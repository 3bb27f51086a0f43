import { inspect } from 'node:util'
import { buildApp } from './app.mjs'
import { untidyOrder, wrongOrder } from './samples.mjs'

const orders = []
const app = await buildApp({ orders })
const address = await app.listen({ host: '127.0.0.1', port: 0 })

function show(heading, value) {
  console.log(`${heading}\n${inspect(value, { depth: null, breakLength: 100, colors: process.stdout.isTTY })}\n`)
}

async function send(heading, order) {
  show(heading, order)
  const count = orders.length
  const response = await fetch(`${address}/orders`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(order),
  })
  if (orders.length > count) show('The handler got:', orders.at(-1))
  else console.log('The handler did not run.\n')
  show(`The client was told ${response.status}:`, await response.json())
}

try {
  await send('1. An untidy order is sent:', untidyOrder)
  await send('2. A wrong order is sent:', wrongOrder)
} finally {
  await app.close()
}
