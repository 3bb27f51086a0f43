import { createRandom, times } from '../support/random.mjs'
import { toBytes } from './json.mjs'
import { createOrders, longEscapedText, nonAsciiNames, orderCounts } from './order-data.mjs'
import { orderOptions, orderSchemas, penceConverter, poundsOrderSchemas } from './order-model.mjs'

// Enough different bodies that the processor cannot learn the branches of one by heart.
const ordersPerWorkload = 480

export function orders(size, { names, write = toBytes } = {}) {
  const count = orderCounts[size]
  const bodies = times(Math.ceil(ordersPerWorkload / count), (seed) => write(createOrders(count, seed, names)))
  return { routes: [{ ...orderSchemas, bodies }], options: orderOptions }
}

function withKeysReversed(value) {
  if (Array.isArray(value)) return value.map(withKeysReversed)
  if (typeof value !== 'object') return value
  const entries = Object.entries(value).map(([key, child]) => [key, withKeysReversed(child)])
  return Object.fromEntries(entries.reverse())
}

export function indentedOrders() {
  return orders('9 KB', { write: (list) => toBytes(withKeysReversed(list), 2) })
}

export function nonAsciiOrders() {
  return orders('9 KB', { names: nonAsciiNames })
}

export function longTextOrders() {
  const random = createRandom(1)
  return orders('9 KB', {
    write: (list) => toBytes(list.map((order) => ({ ...order, note: longEscapedText(random) }))),
  })
}

export function faultyOrders() {
  return orders('9 KB', {
    write(list) {
      list.at(-1).lines.at(-1).price = -1
      return toBytes(list)
    },
  })
}

export function poundsOrders() {
  const priceAsText = (key, value) => (key === 'price' ? value.toFixed(2) : value)
  const [{ bodies }] = orders('9 KB', { write: (list) => Buffer.from(JSON.stringify(list, priceAsText)) }).routes
  return { routes: [{ ...poundsOrderSchemas, bodies }], options: { ...orderOptions, converters: [penceConverter] } }
}

export function schemalessOrders() {
  const [{ bodies }] = orders('9 KB').routes
  return { routes: [{ schema: true, bodies }] }
}
