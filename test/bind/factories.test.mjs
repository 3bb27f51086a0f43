import t from 'tap'
import { check, date, day, instance, integer, list, object, refused, string } from '../support/app.mjs'

const person = object({ name: string })

t.test('create builds what new cannot', async (t) => {
  class Money {
    constructor(amount, on, source) {
      Object.freeze(Object.assign(this, { amount, on, source }))
    }
  }
  const create = ({ amount, on }, { fail, source }) =>
    amount === 0 ? fail('must not be nothing') : new Money(amount, on, source)
  const schema = list(object({ amount: integer, on: date }, { 'x-type': 'Money', nullable: true }))
  for (const mapping of [{ create }, { class: Money, create }]) {
    await check(
      t,
      schema,
      [
        [
          [{ amount: '5', on: '2/1/2024' }, null],
          [new Money(5, day('2024-01-02'), 'json'), null],
        ],
        [[{ amount: 0 }], refused('body/0 must not be nothing')],
      ],
      { types: { Money: mapping } },
    )
  }
})

t.test('create gets only the declared fields that may be assigned', async (t) => {
  const schema = object({ id: { ...integer, readOnly: true }, name: string }, { 'x-type': 'Person', required: ['id'] })
  const types = { Person: { create: (fields) => Object.keys(fields) } }
  await check(
    t,
    schema,
    [
      [{ id: 1, name: 'Jo', admin: true }, ['name']],
      [{}, []],
    ],
    { types },
  )
})

t.test('a class with static convert builds itself, from a scalar too', async (t) => {
  class Code {
    value
    static convert(value, context) {
      return value === 'bad' ? context.fail('must be a code') : Object.assign(new this(), { value })
    }
  }
  class Sku extends Code {}
  const schema = object({
    a: { ...string, 'x-type': 'Code' },
    b: list(integer, { 'x-type': 'Sku' }),
    c: { ...person, 'x-type': 'Code' },
  })
  await check(
    t,
    schema,
    [
      [
        { a: ' x ', b: ['1'], c: { name: ' Jo' } },
        {
          a: instance(Code, { value: 'x' }),
          b: instance(Sku, { value: [1] }),
          c: instance(Code, { value: { name: 'Jo' } }),
        },
      ],
      [{ a: 'bad' }, refused('body/a must be a code')],
    ],
    { types: { Code, Sku: { class: Sku } } },
  )
})

t.test('static convert gets the declared fields, or all where none is declared', async (t) => {
  const types = { Own: { convert: (fields) => ({ fields }) } }
  const declared = object({ name: string, id: { ...integer, readOnly: true } }, { required: ['id'], 'x-type': 'Own' })
  await check(t, declared, [[{ name: ' a ', id: 1, admin: true }, { fields: { name: 'a' } }]], { types })
  await check(t, { type: 'object', 'x-type': 'Own' }, [[{ admin: true }, { fields: { admin: true } }]], { types })
})

t.test('a readOnly field is assigned when a provider gives it', async (t) => {
  class Note {}
  const schema = object({ by: { ...string, readOnly: true, 'x-from': 'provider:user' } }, { 'x-type': 'Note' })
  const setUp = { types: { Note }, providers: { user: () => 'signed in' } }
  await check(t, schema, [[{ by: 'forged' }, instance(Note, { by: 'signed in' })]], setUp)
})
