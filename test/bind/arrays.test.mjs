import t from 'tap'
import {
  check,
  closed,
  DRAFT_2020,
  date,
  day,
  faults,
  integer,
  list,
  object,
  raw,
  refused,
  string,
} from '../support/app.mjs'

t.test('items bind one by one, and each fault has its index', async (t) => {
  await check(t, list(integer), [
    [[]],
    [
      ['1', 2],
      [1, 2],
    ],
    [['x', 1, null], faults('/0 type', '/2 type')],
  ])
  await check(t, list({ ...date, nullable: true }), [
    [
      [null, '2/1/2024'],
      [null, day('2024-01-02')],
    ],
  ])
  await check(t, { type: 'array' }, [[[' a ', { b: '1' }]]])
})

t.test('one value becomes a list of one, but never null or blank', async (t) => {
  await check(t, object({ v: list(integer) }), [
    [{ v: '7' }, { v: [7] }],
    [{ v: null }, faults('/v type')],
    [{ v: '' }, faults('/v type')],
  ])
  await check(t, list(string), [
    [' a ', ['a']],
    [' ', faults('type')],
  ])
  await check(t, list(object({ a: integer })), [[{ a: '1' }, [{ a: 1 }]]])
  await check(t, list(list(integer)), [
    [
      [1, [2]],
      [[1], [2]],
    ],
  ])
  await check(t, list(string, { nullable: true, minItems: 2 }), [[null], ['a', faults('minItems')]])
  await check(t, { type: ['array', 'string'], items: string }, [
    [' a', 'a'],
    [[' a'], ['a']],
  ])
})

t.test('counts', async (t) => {
  await check(t, list(integer, { minItems: 1, maxItems: 2 }), [
    [[1, 2]],
    [[], refused('body must NOT have fewer than 1 items')],
    [[1, 2, 3], refused('body must NOT have more than 2 items')],
  ])
})

t.test('uniqueItems compares cleaned values', async (t) => {
  const duplicate = faults('uniqueItems')
  const unique = (items) => list(items, { uniqueItems: true })
  await check(t, unique(integer), [[[1, 2]], [[1, '1'], duplicate], [raw('[0,-0]'), duplicate]])
  await check(t, unique(date), [
    [['2/1/2024', '2024-01-02'], duplicate],
    [
      ['2/1/2024', '1/2/2024'],
      [day('2024-01-02'), day('2024-02-01')],
    ],
  ])
  await check(t, unique({}), [
    [[1, '1', [1], { 0: 1 }, true, null]],
    [
      [
        { a: 1, b: 2 },
        { b: 2, a: 1 },
      ],
      duplicate,
    ],
  ])
  await check(t, unique(closed({ a: string })), [
    [
      [
        { a: 'x', b: 1 },
        { a: ' x', b: 2 },
      ],
      duplicate,
    ],
  ])
  const converters = [{ name: 'length', convert: (text) => text.length }]
  await check(
    t,
    unique({ ...string, 'x-convert': 'length' }),
    [
      [
        ['a', 'b'],
        [1, 1],
      ],
    ],
    { converters },
  )
})

t.test('tuples, in both spellings', async (t) => {
  for (const tuple of [
    (rest) => ({ type: 'array', items: [date, integer], additionalItems: rest }),
    (rest) => ({ ...DRAFT_2020, type: 'array', prefixItems: [date, integer], items: rest }),
  ]) {
    await check(t, tuple(string), [
      [[]],
      [
        ['2/1/2024', '1', ' a', 2],
        [day('2024-01-02'), 1, 'a', '2'],
      ],
      [['2/1/2024', 'x'], faults('/1 type')],
    ])
    await check(t, tuple(false), [[['2/1/2024', 1, 2], refused('body must NOT have more than 2 items')]])
  }
})

t.test('x-split reads a list from one text', async (t) => {
  await check(t, list(integer, { 'x-split': ',' }), [['1, 2,3', [1, 2, 3]], [[1, 2]], ['1,x', faults('/1 type')]])
})

t.test('a tuple that is closed twice over says so once', async (t) => {
  await check(t, list([integer], { additionalItems: false, maxItems: 1 }), [[[1, 2], faults('maxItems')]])
})
