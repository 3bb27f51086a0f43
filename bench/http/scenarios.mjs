import { objectOf } from '../workloads/json.mjs'
import { orders } from '../workloads/orders.mjs'

function postOrders(size) {
  const { routes, options } = orders(size)
  const [{ schema, stockSchema, bodies }] = routes
  return {
    options,
    route: { method: 'POST', url: '/orders' },
    schema: { body: schema },
    stockSchema: { body: stockSchema },
    answer: (request) => request.body.length,
    expectedAnswer: JSON.parse(bodies[0]).length,
    requests: bodies
      .slice(0, 16)
      .map((body) => ({ method: 'POST', path: '/orders', headers: { 'content-type': 'application/json' }, body })),
  }
}

function searchOrders() {
  const schema = {
    params: objectOf({ customerId: { type: 'integer', minimum: 1 } }),
    querystring: objectOf({
      search: { type: 'string', maxLength: 60 },
      since: { type: 'string', format: 'date' },
      paid: { type: 'boolean' },
      sort: { type: 'string', enum: ['newest', 'oldest'] },
      page: { type: 'integer', minimum: 1 },
    }),
  }
  return {
    options: {},
    route: { method: 'GET', url: '/customers/:customerId/orders' },
    schema,
    stockSchema: schema,
    answer: (request) => request.params.customerId + request.query.page,
    expectedAnswer: 4821 + 3,
    requests: [
      {
        method: 'GET',
        path: '/customers/4821/orders?search=garden+chair&since=2025-04-03&paid=true&sort=newest&page=3',
      },
    ],
  }
}

/** `target` is the least share of stock Fastify's requests a second. */
export const scenarios = [
  { name: 'POST orders, 9 KB', target: 1.3, create: () => postOrders('9 KB') },
  { name: 'POST orders, 300 B', target: 0.97, create: () => postOrders('300 B') },
  { name: 'GET with a parameter and a query', target: 0.95, create: searchOrders },
]
