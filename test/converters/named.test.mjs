import t from 'tap'
import { check, faults, integer, list, number, object, raw, refused, string } from '../support/app.mjs'

const using = (name, schema) => ({ ...schema, 'x-convert': name })

t.test('lowercase and uppercase clean before the check', async (t) => {
  await check(t, using('lowercase', { ...string, enum: ['red', 'écru'] }), [
    [' RED ', 'red'],
    ['ÉCRU', 'écru'],
    ['Blue', faults('enum')],
  ])
  await check(t, using('uppercase', { ...string, pattern: '^[A-Z]{3}$', nullable: true }), [['gbp', 'GBP'], [null]])
  await check(t, using(['uppercase', 'lowercase'], string), [
    ['aB', 'ab'],
    [7, '7'],
  ])
  await check(t, list(using('lowercase', string), { uniqueItems: true }), [[['A', 'a'], faults('uniqueItems')]])
})

t.test('ukNumber', async (t) => {
  const wrong = ['1,50', '0,500', '1.234,50', '12,34,567', '1,234,', ',123', '£', '$5', '--5', '5£', '1 234', '']
  await check(t, using('ukNumber', { ...number, maximum: 5_000_000 }), [
    ['£1,234.50', 1234.5],
    [' 1,234,567 ', 1234567],
    ['-£12', -12],
    ['£-0.99', -0.99],
    ['£.50', 0.5],
    [12.5],
    ['£6,000,000', faults('maximum')],
    ...wrong.map((text) => [text, refused('body must be a number such as 1,234.50')]),
  ])
  await check(t, using('ukNumber', integer), [
    ['£1,200', 1200],
    ['£1,200.00', 1200],
    ['£1.50', faults('type')],
  ])
  await check(t, using(['ukNumber', 'decimal'], number), [['£1,234.50', '1234.50']])
  await check(t, using(['ukNumber', 'bigint'], integer), [['9,007,199,254,740,993', 9007199254740993n]])
})

t.test('bigint is exact', async (t) => {
  await check(t, using('bigint', integer), [
    [raw('123456789012345678901234567890'), 123456789012345678901234567890n],
    [raw('-9007199254740993'), -9007199254740993n],
    [' 9007199254740993 ', 9007199254740993n],
    [raw('12e20'), 1200000000000000000000n],
    [raw('5.0'), 5n],
    [0, 0n],
    ...[raw('9007199254740993.5'), 1.5, '0x10', '', true, null].map((sent) => [sent, refused(/^body must be/)]),
  ])
  await check(t, using('bigint', string), [
    ['18446744073709551616', 2n ** 64n],
    ['ten', refused('body must be a whole number')],
  ])
  await check(t, object({ ids: list(using('bigint', integer)) }), [
    [raw('{"ids":[1,9007199254740993,9007199254740995]}'), { ids: [1n, 9007199254740993n, 9007199254740995n] }],
    [raw('{"ids":9007199254740993}'), { ids: [9007199254740993n] }],
    [raw('{"ids":[9007199254740993],"ids":[9007199254740995]}'), { ids: [9007199254740995n] }],
  ])
})

t.test('the checks on a bigint are exact too', async (t) => {
  for (const [keywords, last, beyond, keyword] of [
    [{ format: 'int64' }, 2n ** 63n - 1n, 2n ** 63n, 'format'],
    [{ format: 'int64' }, -(2n ** 63n), -(2n ** 63n) - 1n, 'format'],
    [{ format: 'uint64' }, 2n ** 64n - 1n, 2n ** 64n, 'format'],
    [{ maximum: 2 ** 53 }, 2n ** 53n, 2n ** 53n + 1n, 'maximum'],
    [{ multipleOf: 2 }, 2n ** 53n + 2n, 2n ** 53n + 1n, 'multipleOf'],
  ]) {
    await check(t, using('bigint', { ...integer, ...keywords }), [
      [raw(`${last}`), last],
      [raw(`${beyond}`), faults(keyword)],
    ])
  }
  await check(t, list(using('bigint', integer), { uniqueItems: true }), [
    [raw('[9007199254740992,9007199254740993]'), [9007199254740992n, 9007199254740993n]],
    [raw('[9007199254740993,"9007199254740993"]'), faults('uniqueItems')],
  ])
})

t.test('decimal keeps the digits', async (t) => {
  await check(t, using('decimal', { ...number, minimum: 0 }), [
    [raw('2.50'), '2.50'],
    [raw('0.12345678901234567890123'), '0.12345678901234567890123'],
    [' 19.90 ', '19.90'],
    [raw('-0.01'), faults('minimum')],
    ['much', faults('type')],
  ])
  await check(t, using('decimal', string), [
    [raw('2.50'), '2.50'],
    ['1,5', refused(/must be a decimal number/)],
  ])
  await check(t, using('decimal', { ...number, multipleOf: 0.01 }), [
    [raw('12345678901234567.89'), '12345678901234567.89'],
    [raw('12345678901234567.891'), faults('multipleOf')],
  ])
  await check(t, object({ price: using('decimal', { ...number, default: 1.5 }) }), [[{}, { price: '1.5' }]])
})

t.test('ukNumber reads text even where JSON does not coerce', async (t) => {
  await check(t, { type: 'number', 'x-convert': 'ukNumber' }, [['£1,000', 1000]], { coerce: false })
})
