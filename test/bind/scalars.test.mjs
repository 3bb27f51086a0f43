import t from 'tap'
import {
  boolean,
  boundApp,
  check,
  date,
  faults,
  integer,
  list,
  number,
  object,
  raw,
  refused,
  string,
} from '../support/app.mjs'

const wrongType = (values) => values.map((sent) => [sent, faults('type')])

t.test('JSON coerces only without loss', async (t) => {
  await check(t, integer, [
    [7],
    ['7', 7],
    [' -7 ', -7],
    [raw('7.0'), 7],
    [raw('1e3'), 1000],
    ['7.0', 7],
    ...wrongType([7.5, '7.5', '', ' ', null, true, '0x10', '0b1', '1_000', '7px', '1,000', 'NaN', '٧', {}, [], [1, 2]]),
    [raw('1.0000000000000000001'), refused(/^body must be/)],
  ])
  await check(t, number, [
    [0.1],
    ['-2.5', -2.5],
    ['1e-3', 0.001],
    [raw('-0'), -0],
    [Number.MAX_VALUE],
    [Number.MIN_VALUE],
    ...wrongType(['Infinity', '-Infinity', '0x1p3', '', '.', '-', '1e', false, null]),
    ...[raw('1e999'), raw('-1e999'), '1e999'].map((sent) => [sent, refused(/^body must be/)]),
  ])
  await check(t, boolean, [
    [true],
    [false],
    ['true', true],
    [' false ', false],
    ...wrongType(['', 'yes', 'on', '1', 1, 0, null]),
  ])
  await check(t, string, [
    [7, '7'],
    [true, 'true'],
    [raw('2.50'), '2.50'],
    [raw('12345678901234567890'), '12345678901234567890'],
    ...wrongType([null, {}, ['a', 'b']]),
  ])
  await check(t, { type: 'null' }, [[null], ...wrongType(['', 'null', 0, false])])
})

t.test('a value of an allowed type is not coerced', async (t) => {
  await check(t, { type: ['integer', 'string'] }, [[7], ['7'], [7.5, '7.5']])
  await check(t, { type: ['boolean', 'number', 'null'] }, [['true', true], ['1', 1], [null], ['', faults('type')]])
  await check(t, { ...integer, nullable: true }, [[null], ['3', 3], ...wrongType(['', 'null'])])
})

t.test('coerce: false takes JSON as it is typed', async (t) => {
  const schema = object({ n: integer, s: string, b: boolean, l: list(string) })
  await check(
    t,
    schema,
    [
      [{ n: '7', s: 7, b: 'true', l: 'a' }, faults('/n type', '/s type', '/b type', '/l type')],
      [{ s: ' a ' }, { s: 'a' }],
    ],
    { coerce: false },
  )
})

t.test('text sources always coerce, read more booleans, and take blank as absent', async (t) => {
  const app = await boundApp(t, { coerce: false })
  app.get(
    '/',
    { schema: { querystring: object({ b: boolean, n: integer, s: string, d: date }) } },
    async ({ query }) => query,
  )
  const get = async (query) => (await app.inject(`/?${query}`)).json()
  for (const word of ['1', 'on', 'YES', 'True']) t.strictSame(await get(`b=${word}&n=7`), { b: true, n: 7 }, word)
  for (const word of ['0', 'OFF', 'no', 'false']) t.strictSame(await get(`b=${word}`), { b: false }, word)
  t.strictSame(await get('b=&n=+&s=&d='), { s: '' })
  t.match(await get('b=2&n=0x1'), { message: /^querystring\/b must be boolean.*, querystring\/n must be integer/ })
})

t.test('an integer past 2^53 is refused, never rounded', async (t) => {
  const long = ['9007199254740992', '9007199254740993', '-9007199254740993', '1e30']
  for (const schema of [integer, { ...integer, format: 'int64' }]) {
    await check(t, schema, [
      [Number.MAX_SAFE_INTEGER],
      [Number.MIN_SAFE_INTEGER],
      ...long.flatMap((text) => [raw(text), text]).map((sent) => [sent, refused(/^body must be /)]),
    ])
  }
})

t.test('number formats check their range', async (t) => {
  for (const bits of [8, 16, 32]) {
    for (const [format, least, most] of [
      [`int${bits}`, -(2 ** (bits - 1)), 2 ** (bits - 1) - 1],
      [`uint${bits}`, 0, 2 ** bits - 1],
    ]) {
      await check(t, { ...integer, format }, [
        [least],
        [most],
        [least - 1, faults('format')],
        [`${most + 1}`, faults('format')],
      ])
    }
  }
  await check(t, { ...integer, format: 'uint64' }, [[2 ** 52], [-1, faults('format')]])
  await check(t, { ...number, format: 'int32' }, [[1], [1.5, faults('format')]])
  await check(t, { ...number, format: 'float' }, [[0.1], [-3.4e38], [3.5e38, faults('format')]])
  for (const format of ['double', 'decimal']) await check(t, { ...number, format }, [[1.5e300]])
  await check(t, { ...string, format: 'int64' }, [['9223372036854775807']])
  await check(t, { ...string, format: 'uuid' }, [
    ['0B7E6C1A-52D4-4F0E-9A3B-7C1D2E3F4A5B'],
    ['0b7e6c1a', faults('format')],
  ])
})

t.test('multipleOf is decimal-exact', async (t) => {
  for (const [multipleOf, right, wrong] of [
    [0.01, [4.35, 0.07, 1.1, -19.99, 0, 99999999999.99, 1e21], [4.351, 0.001, 0.1 + 0.2]],
    [0.1, [0.3, 0.7], [0.35]],
    [1e-8, [3e-8, 1.00000001], [1e-9]],
    [2.5, [7.5, 10], [6]],
    [3, [9], [10, 1e21]],
  ]) {
    await check(t, { ...number, multipleOf }, [
      ...right.map((sent) => [sent]),
      ...wrong.map((sent) => [sent, faults('multipleOf')]),
    ])
  }
})

t.test('constraints hold for the coerced value, in the words of Ajv', async (t) => {
  await check(t, { ...number, minimum: 1, exclusiveMaximum: 5 }, [
    ['1', 1],
    ['0.5', refused('body must be >= 1')],
    [5, refused('body must be < 5')],
  ])
  await check(t, { ...number, exclusiveMinimum: 1, maximum: 5 }, [
    [5],
    [1, refused('body must be > 1')],
    [6, refused('body must be <= 5')],
  ])
  await check(t, { ...integer, enum: [1, 2] }, [
    ['2', 2],
    ['3', faults('enum')],
  ])
  await check(t, { ...string, minLength: 2, maxLength: 2 }, [
    ['😀😀'],
    [12, '12'],
    ['😀', refused('body must NOT have fewer than 2 characters')],
    ['abc', refused('body must NOT have more than 2 characters')],
  ])
  await check(t, { ...string, pattern: '^\\p{Lu}' }, [
    ['Élan'],
    ['élan', refused('body must match pattern "^\\p{Lu}"')],
  ])
  await check(t, { enum: [{ a: [1] }, null, 0] }, [
    [{ a: [1] }],
    [null],
    [0],
    [{ a: [2] }, faults('enum')],
    [false, faults('enum')],
  ])
})

t.test('a keyword with no type applies only to values of its kind', async (t) => {
  await check(t, { minimum: 5, minLength: 2 }, [
    [5],
    ['ab'],
    [true],
    [[]],
    [4, faults('minimum')],
    ['4', faults('minLength')],
  ])
})

t.test('limits.digits counts a large number, whatever else the body holds', async (t) => {
  const rows = ['', '1234567890123456'].map((text) => [{ n: 1e20, text }, faults('/n limit')])
  await check(t, object({ n: number }), rows, { limits: { digits: 15 } })
})
