import { times } from '../support/random.mjs'
import { definition, listOf, objectOf } from '../workloads/json.mjs'
import { createOrders } from '../workloads/order-data.mjs'
import { orderOptions, orderSchemas } from '../workloads/order-model.mjs'

const text = { type: 'string' }
const integer = { type: 'integer' }
const blanks = (count) => ' '.repeat(count)
const digits = (count) => '7'.repeat(count)
const jsonList = (count, create) => JSON.stringify(times(count, create))

// Node and V8 store strings differently past 128 KB and past 1 MB, and the reader reuses its buffer up to 2 MB. With
// both sizes above those steps, the ratio shows growth alone.
const longRun = 2_200_000

function nestedUnion(keyword) {
  const branch = (fields) => objectOf({ next: definition('Link'), ...fields }, ['next'])
  return {
    name: `untagged ${keyword}, failing at the bottom`,
    schema: {
      ...definition('Link'),
      definitions: { Link: { [keyword]: [branch({ label: text }), branch({ count: integer }), { type: 'null' }] } },
    },
    isFaulty: true,
    size: 10,
    write: (depth) => `${'{"next":'.repeat(depth)}"neither"${'}'.repeat(depth)}`,
  }
}

/**
 * `write(size, part)` gives JSON text. One body of ten times `size` is compared with ten parts of `size`, which
 * between them hold as many different values, so that a cache cannot favour the small input.
 */
export const inputs = [
  {
    name: 'long list',
    schema: orderSchemas.schema,
    options: orderOptions,
    size: 300,
    write: (count, part) => JSON.stringify(createOrders(count, part)),
  },
  {
    name: 'list of nothing but faults',
    schema: listOf(objectOf({ quantity: integer })),
    isFaulty: true,
    size: 4000,
    write: (count) => jsonList(count, () => ({ quantity: 'many' })),
  },
  {
    name: 'uniqueItems over objects',
    schema: { ...listOf(objectOf({ id: integer, label: text })), uniqueItems: true },
    size: 1000,
    write: (count, part) => jsonList(count, (index) => ({ id: part * count + index, label: 'the same' })),
  },
  {
    name: 'blanks around and inside text',
    schema: objectOf({ value: text }),
    size: longRun,
    write: (count) => `{"value":"${blanks(count / 4)}a${blanks(count / 2)}b${blanks(count / 4)}"}`,
  },
  {
    name: 'blanks between tokens',
    schema: objectOf({ value: text }),
    size: longRun,
    write: (count) => `{"value":${blanks(count / 2)}"a"${blanks(count / 2)}}`,
  },
  {
    name: 'blanks inside a date',
    schema: objectOf({ value: { type: 'string', format: 'date' } }),
    isFaulty: true,
    size: longRun,
    write: (count) => `{"value":"3${blanks(count)}x"}`,
  },
  {
    name: 'digits of an integer',
    schema: objectOf({ value: integer }),
    isFaulty: true,
    size: longRun,
    write: (count) => `{"value":${digits(count)}}`,
  },
  {
    name: 'digits of a bigint sent as text',
    schema: objectOf({ value: { type: 'integer', 'x-convert': 'bigint' } }),
    isFaulty: true,
    size: longRun,
    write: (count) => `{"value":"${digits(count)}"}`,
  },
  {
    name: 'digits of an undeclared fraction',
    schema: objectOf({ id: integer }),
    size: longRun,
    write: (count) => `{"id":1,"value":0.${digits(count)}}`,
  },
  {
    name: 'distinct years in a time zone',
    schema: listOf({ type: 'string', format: 'date-time' }),
    size: 800,
    write: (count, part) => jsonList(count, (index) => `03/07/${1850 + part * count + index} 14:30`),
  },
  nestedUnion('anyOf'),
  nestedUnion('oneOf'),
]
