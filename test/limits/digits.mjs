import t from 'tap'
import { field, JSON_WAYS, object, passes, refusedBy, serve, WAYS } from './kit.mjs'

const MEGABYTE = 1_048_000
const schema = object({
  big: { type: 'integer', 'x-convert': 'bigint' },
  exact: { type: 'number', 'x-convert': 'decimal' },
  plain: { type: 'number' },
  whole: { type: 'integer' },
  step: { type: 'number', multipleOf: 0.01, 'x-convert': 'decimal' },
  money: { type: 'number', 'x-convert': ['ukNumber', 'decimal'] },
  text: { type: 'string' },
})
const NUMBERS = ['big', 'exact', 'plain', 'whole', 'step', 'money']

for (const way of WAYS) {
  for (const isQuoted of JSON_WAYS.includes(way) ? [false, true] : [true]) {
    const spell = (name, digits) => field(way, name, digits, isQuoted ? `"${digits}"` : digits)
    const title = `digits, ${way}: ${isQuoted ? 'digits in text' : 'a JSON number'}`

    t.test(title, async (t) => {
      const send = await serve(t, way, schema)
      const nines = '9'.repeat(1000)
      t.equal((await send(spell('big', nines))).model?.big, BigInt(nines), 'a bigint of 1000 digits is exact')
      t.equal((await send(spell('exact', nines))).model?.exact, nines, 'so is a decimal')
      passes(t, await send(spell('plain', `1.${'1'.repeat(999)}`)), 'a double of 1000 digits')
      refusedBy(t, await send(spell('plain', `1.${'1'.repeat(1000)}`)), 'digits', 'a double of 1001')
      for (const name of NUMBERS) {
        refusedBy(t, await send(spell(name, `${nines}9`)), 'digits', `${name}: 1001 digits`)
        refusedBy(t, await send(spell(name, '9'.repeat(MEGABYTE))), 'digits', `${name}: a megabyte of digits`)
        refusedBy(t, await send(spell(name, `1.${'0'.repeat(MEGABYTE)}`)), 'digits', `${name}: a megabyte of zeros`)
      }
    })

    t.test(`${title}, where an exponent stands for digits`, async (t) => {
      const send = await serve(t, way, schema)
      t.equal((await send(spell('big', '1e999'))).model?.big, 10n ** 999n, '1000 digits')
      for (const name of ['big', 'exact', 'step']) {
        refusedBy(t, await send(spell(name, '1e1000')), 'digits', `${name}: 1001 digits`)
        refusedBy(t, await send(spell(name, '1e999999999')), 'digits', `${name}: a billion digits`)
        refusedBy(t, await send(spell(name, `1e${'9'.repeat(MEGABYTE)}`)), 'digits', `${name}: a megabyte of exponent`)
      }
      refusedBy(t, await send(spell('step', '1e-999999999')), 'digits', 'a billion decimal places')
    })

    t.test(`${title}, where limits.digits moves the limit`, async (t) => {
      const send = await serve(t, way, schema, { limits: { digits: 30 } })
      passes(t, await send(spell('big', '9'.repeat(30))), '30 digits')
      refusedBy(t, await send(spell('big', '9'.repeat(31))), 'digits', '31 digits')
    })
  }

  t.test(`digits, ${way}: a string is no number, whatever it holds`, async (t) => {
    const send = await serve(t, way, schema)
    t.equal((await send(field(way, 'text', '9'.repeat(MEGABYTE)))).model?.text.length, MEGABYTE)
  })
}

for (const way of JSON_WAYS) {
  t.test(`digits, ${way}: numbers that are not declared as numbers`, async (t) => {
    const send = await serve(t, way, schema)
    const digits = '9'.repeat(MEGABYTE)
    t.ok((await send(`{"text":${digits}}`)).model?.text === digits, 'one that becomes a string keeps every digit')
    t.equal((await send(`{"other":${digits}}`)).model?.other, JSON.parse(digits), 'an undeclared one is passed on')
  })
}

t.test('digits: the lowest limit is 15, which any double holds', async (t) => {
  await t.rejects(serve(t, 'json', schema, { limits: { digits: 14 } }), /limits\.digits/)
  const send = await serve(t, 'json', schema, { limits: { digits: 15 } })
  passes(t, await send(`{"whole":${'1'.repeat(15)}}`), '15 digits')
  refusedBy(t, await send(`{"whole":${'1'.repeat(16)}}`), 'digits', '16 digits')
})
