import { createRandom, times } from '../support/random.mjs'
import { listOf, objectOf, toBytes } from './json.mjs'
import { createOrders, orderCounts } from './order-data.mjs'

const bodyCount = 16

/** A webhook's envelope: three declared fields beside a payload that the schema does not mention. */
export function undeclaredSubtree() {
  const schema = objectOf({ id: { type: 'integer' }, event: { type: 'string' }, live: { type: 'boolean' } })
  const bodies = times(bodyCount, (seed) =>
    toBytes({
      id: 5000 + seed,
      event: 'orders.exported',
      payload: createOrders(orderCounts['9 KB'], seed),
      live: true,
    }),
  )
  return { routes: [{ schema, bodies }] }
}

function createUser(random) {
  const login = `${random.pick(['ash', 'robin', 'morgan', 'sam'])}${random.digits(4)}`
  return {
    id: random.integer(1, 999999),
    role: random.pick(['member', 'owner', 'guest']),
    verified: random.boolean(),
    login,
    email: `${login}@example.org`,
    avatar: `https://example.org/avatars/${random.digits(8)}.png`,
    town: random.pick(['Leeds', 'Cardiff', 'Newcastle upon Tyne', 'Perth']),
    company: random.pick(['Acme Ltd', 'Northern Looms', null]),
    followers: random.integer(0, 5000),
    following: random.integer(0, 300),
    rating: random.integer(0, 50) / 10,
    locale: random.pick(['en-GB', 'cy-GB']),
    teams: times(random.integer(0, 3), () => random.integer(1, 99)),
    settings: { theme: random.pick(['dark', 'light']), digest: random.boolean() },
    joined: new Date(random.integer(1.4e9, 1.8e9) * 1000).toISOString(),
  }
}

/** Records that declare 2 of their 15 keys. */
export function undeclaredKeys() {
  const random = createRandom(1)
  const schema = listOf(objectOf({ id: { type: 'integer' }, login: { type: 'string' } }))
  const bodies = times(bodyCount, () => toBytes(times(27, () => createUser(random))))
  return { routes: [{ schema, bodies }] }
}
