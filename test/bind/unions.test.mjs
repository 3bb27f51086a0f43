import t from 'tap'
import {
  boolean,
  check,
  closed,
  date,
  day,
  faults,
  instance,
  integer,
  list,
  number,
  object,
  ref,
  refused,
  string,
} from '../support/app.mjs'

for (const union of ['anyOf', 'oneOf']) {
  const either = (...branches) => ({ [union]: branches })

  t.test(`${union}: a branch that needs no coercion beats one that does`, async (t) => {
    await check(t, either(integer, string), [[7], ['7'], [' 7 ', '7'], [true, 'true']])
    await check(t, either(string, integer, boolean), [[7], [true], ['true']])
    await check(t, either(list(string), string), [['a'], [['a']]])
    await check(t, either(object({ v: integer }), object({ v: string })), [[{ v: '7' }], [{ v: 7 }]])
    await check(t, either(boolean, integer, { type: 'null' }), [
      ['7', 7],
      ['true', true],
      [null],
      ['', refused(/^body must/)],
    ])
  })

  t.test(`${union}: a branch that strips nothing beats one that does`, async (t) => {
    await check(t, either(closed({ a: string }), closed({ b: string })), [[{ b: ' x' }, { b: 'x' }], [{ a: 'x' }]])
    await check(t, either(closed({ a: string }, { required: ['a'] }), closed({ b: string }, { required: ['b'] })), [
      [{ b: 'x', z: 1 }, { b: 'x' }],
    ])
  })

  t.test(`${union}: each branch has its own cleaning, and a loser leaves no trace`, async (t) => {
    const loser = closed(
      { text: { ...string, 'x-convert': 'uppercase' }, n: integer, added: { default: 1 }, last: boolean },
      { required: ['last'] },
    )
    const winner = object({ text: { ...string, 'x-trim': false }, n: string })
    await check(t, either(loser, winner), [[{ text: ' a ', n: '1', extra: 1 }]])
    await check(t, either(date, { enum: ['never'] }), [
      [' 2/1/2024', day('2024-01-02')],
      [' never', 'never'],
    ])
  })

  t.test(`${union}: a nullable wrapper reports the fault of its one real branch`, async (t) => {
    await check(t, either(object({ n: integer, on: date }), { type: 'null' }), [
      [null],
      [{ on: '2/1/2024' }, { on: day('2024-01-02') }],
      [{ n: 'x' }, refused(/body\/n must be integer/)],
    ])
  })

  t.test(`${union}: a converter that fails loses its branch`, async (t) => {
    const converters = [{ name: 'even', convert: (n, { fail }) => (n % 2 ? fail('must be even') : { half: n / 2 }) }]
    await check(
      t,
      either({ ...integer, 'x-convert': 'even' }, { ...integer, minimum: 100 }),
      [[4, { half: 2 }], [101], [3, refused(/must be even/)]],
      { converters },
    )
  })

  t.test(`${union}: the winner gives the class`, async (t) => {
    class Circle {}
    class Square {}
    const shape = (name, key) => object({ [key]: number }, { required: [key], 'x-type': name })
    await check(
      t,
      list(either(shape('Circle', 'radius'), shape('Square', 'side'))),
      [
        [
          [{ side: '2' }, { radius: 1 }],
          [instance(Square, { side: 2 }), instance(Circle, { radius: 1 })],
        ],
      ],
      { types: { Circle, Square } },
    )
  })

  t.test(`${union}: labelled constants, and recursion`, async (t) => {
    await check(t, { ...integer, ...either({ const: 1, title: 'low' }, { const: 2, title: 'high' }) }, [
      ['2', 2],
      [3, refused(/^body must/)],
    ])
    const value = ref('#')
    await check(t, either(string, number, list(value), { type: 'object', additionalProperties: value }), [
      [{ a: [' x', 1, { b: ['2 '] }] }, { a: ['x', 1, { b: ['2'] }] }],
    ])
  })
}

t.test('anyOf: most declared keys, then what fits as sent, then the first', async (t) => {
  const named = (name, schema) => ({ ...schema, 'x-convert': name })
  const converters = ['first', 'second'].map((name) => ({ name, convert: () => name }))
  for (const [first, second, sent, winner] of [
    [object({ a: string }), object({ a: string, b: string }), { a: 'x', b: 'y' }, 'second'],
    [object({ a: string }), object({ a: string, b: string }), { a: 'x', b: ' y ' }, 'second'],
    [object({ a: string }), object({ a: string, b: string }), { a: 'x', b: 1 }, 'first'],
    [object({ a: string }), object({ a: string, b: string }), { a: 'x' }, 'first'],
    [{ ...string, maxLength: 1 }, string, ' a ', 'second'],
    [{ ...string, maxLength: 1 }, string, 'a', 'first'],
    [date, string, '2/1/2024', 'second'],
    [date, string, '2024-01-02', 'first'],
  ]) {
    await check(t, { anyOf: [named('first', first), named('second', second)] }, [[sent, winner]], { converters })
  }
})

t.test('oneOf: what fits as sent wins, and a tie is a fault', async (t) => {
  await check(
    t,
    {
      oneOf: [
        { ...string, maxLength: 1 },
        { ...string, 'x-trim': false },
      ],
    },
    [[' a '], ['a', faults('oneOf')]],
  )
  await check(t, { oneOf: [{ ...string, maxLength: 1 }, string] }, [[' a ', 'a']])
  await check(t, { oneOf: [integer, number] }, [[1.5], [1, faults('oneOf')], ['1', faults('oneOf')]])
  await check(t, { oneOf: [object({ a: string }), object({ a: string, b: string })] }, [
    [{ a: 'x', b: 'y' }, faults('oneOf')],
  ])
})

t.test('branches that only say which keys are required', async (t) => {
  const branches = [{ required: ['email'] }, { required: ['born'] }]
  const contact = (union) => closed({ email: string, born: date }, { [union]: branches })
  const both = { email: 'e', born: '2/1/2024' }
  await check(t, contact('oneOf'), [
    [{ email: ' e', z: 1 }, { email: 'e' }],
    [both, faults('oneOf')],
    [{}, refused(/'email'.*'born'/)],
  ])
  await check(
    t,
    contact('anyOf'),
    [
      [both, { email: 'e', born: day('2024-01-02') }],
      [{ email: ' ' }, refused(/'email'.*'born'/)],
    ],
    { blank: 'absent' },
  )
})

t.test('two unions on one value', async (t) => {
  const needs = (key, schema) => object({ [key]: schema }, { required: [key] })
  const schema = {
    allOf: [{ oneOf: [needs('a', integer), needs('b', integer)] }, { anyOf: [needs('c', date), needs('d', string)] }],
  }
  await check(t, schema, [
    [
      { b: '1', c: '2/1/2024' },
      { b: 1, c: day('2024-01-02') },
    ],
    [{ a: 1 }, refused(/'c'.*'d'/)],
  ])
})

t.test('a date or a date and time', async (t) => {
  const branches = [{ ...string, format: 'date-time' }, date]
  for (const union of ['anyOf', 'oneOf']) {
    await check(t, { [union]: branches }, [
      ['2/6/2024', day('2024-06-02')],
      ['2/6/2024 10:00', new Date('2024-06-02T09:00:00Z')],
    ])
  }
})

t.test('an object stays one where a branch takes it, though a list of one would fit as well', async (t) => {
  const one = closed({ a: integer })
  for (const union of ['oneOf', 'anyOf']) {
    await check(t, { [union]: [list(one), one] }, [[{ a: 1, other: 2 }, { a: 1 }], [[{ a: 1 }]]])
  }
})

t.test('a union of constants is refused as an enum is', async (t) => {
  const schema = { anyOf: ['a', 'b'].map((only) => ({ ...string, const: only })) }
  await check(t, schema, [
    [' b', 'b'],
    ['c', refused('body must be equal to one of the allowed values')],
  ])
})
