import assert from 'node:assert/strict'
import { request as httpRequest } from 'node:http'
import { text as readText } from 'node:stream/consumers'

const MARKER = /mark\d+x/g
const pick = (items) => items[Math.floor(Math.random() * items.length)]

function orderFor(number) {
  const marker = `mark${number}x`
  const route = pick(['read', 'hooked', 'provided', 'loaded'])
  const day = new Date(Date.UTC(2000, 0, 1 + (number % 10_000)))
  const kind = pick(['card', 'bank'])
  // Bodies differ in length, so that what one leaves in a buffer would show in the next.
  const name = marker.repeat(pick([1, 1, 20, 2000]))
  const sent = {
    name: ` ${name} `,
    day: `${day.getUTCDate()}/${day.getUTCMonth() + 1}/${day.getUTCFullYear()}`,
    stamp: marker,
    counts: { [marker]: number },
    payment: { owner: marker, kind },
    ...(route === 'loaded' && { records: [marker, marker] }),
  }
  const model = {
    ...sent,
    name,
    day: day.toISOString(),
    stamp: [marker, marker],
    notes: [marker],
    payment: [kind === 'card' ? 'Card' : 'Bank', marker],
    header: marker,
    by: marker,
    ...(route === 'provided' && { user: marker }),
    ...(route === 'loaded' && { records: sent.records.map((id) => [id, marker]) }),
  }
  return { marker, route, sent, model }
}

function asForm(sent) {
  const pairs = Object.entries(sent).flatMap(([key, value]) =>
    typeof value === 'string'
      ? [[key, value]]
      : Object.entries(value).map(([name, member]) => [`${key}[${name}]`, member]),
  )
  return { body: String(new URLSearchParams(pairs)), type: 'application/x-www-form-urlencoded' }
}

const asJson = (sent) => ({ body: JSON.stringify(sent) })

/** Each turns an order into what is sent, and the answer that is due. One with no status is cut off. */
export const KINDS = {
  json: ({ sent }) => ({ ...asJson(sent), status: 200 }),
  form: ({ sent }) => ({ ...asForm(sent), status: 200 }),
  invalid: ({ sent, marker }) => ({
    ...asJson({ ...sent, counts: { [marker]: 'x' } }),
    status: 400,
    says: `body/counts/${marker} must be integer`,
  }),
  broken: ({ sent }) => ({ body: JSON.stringify(sent).slice(0, -1), status: 400 }),
  'failed load': ({ sent, marker }) => ({
    ...asJson({ ...sent, records: [marker, 'missing'] }),
    route: 'loaded',
    status: 400,
    says: `body/records/1 must name a record of ${marker}`,
  }),
  'crashed load': ({ sent, marker }) => ({
    ...asJson({ ...sent, records: ['crash', marker] }),
    route: 'loaded',
    status: 500,
    says: 'Internal Server Error',
  }),
  'aborted while sending': ({ sent }) => ({ ...asJson(sent), isPartial: true }),
  'aborted while waiting': ({ sent }) => asJson(sent),
}
const MIX = [...Array(8).fill('json'), 'form', ...Object.keys(KINDS)]

function post(connection, { marker, route, body, type = 'application/json', status, isPartial }) {
  const headers = { 'content-type': type, 'content-length': Buffer.byteLength(body), 'x-marker': marker }
  const path = `/${route}/${marker}?filter[by]=${marker}`
  return new Promise((resolve, reject) => {
    const request = httpRequest({ ...connection, host: '127.0.0.1', method: 'POST', path, headers, timeout: 30_000 })
    request.on('timeout', () => request.destroy(new Error(`${marker} was never answered`)))
    request.on('error', status ? reject : () => {})
    request.write(isPartial ? body.slice(0, body.length / 2) : body)
    if (!isPartial) request.end()
    if (status) request.on('response', resolve)
    else setTimeout(() => resolve(request.destroy()), 2)
  })
}

/** Sends one request with a marker of its own, and throws if the answer is not the one due to it. */
export async function exchange(connection, number) {
  const kind = MIX[number % MIX.length]
  const order = orderFor(number)
  const due = { ...order, ...KINDS[kind](order) }
  const response = await post(connection, due)
  if (!due.status) return { kind }
  const text = await readText(response)
  assert.equal(response.statusCode, due.status, `${kind}: ${text.slice(0, 300)}`)
  assert.deepEqual(text.match(MARKER)?.filter((marker) => marker !== due.marker) ?? [], [], 'markers of other requests')
  if (due.status === 200) assert.deepEqual(JSON.parse(text), due.model)
  if (due.says) assert.equal(JSON.parse(text).message, due.says)
  return { kind, worker: response.headers['x-worker'] }
}
