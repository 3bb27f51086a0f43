import t from 'tap'
import { check, date, faults, integer, list, object, refused, string } from '../support/app.mjs'

const schema = object({
  text: string,
  maybe: { ...string, nullable: true },
  either: { anyOf: [string, { type: 'null' }] },
  size: { ...string, default: 'M' },
})
const blanks = { text: ' ', maybe: '', either: '\u200b', size: '\t' }

t.test('the three policies', async (t) => {
  await check(t, schema, [[blanks, { text: '', maybe: '', either: '', size: '' }]])
  await check(t, schema, [[blanks, { size: 'M' }]], { blank: 'absent' })
  await check(t, schema, [[blanks, { maybe: null, either: null, size: 'M' }]], { blank: 'null' })
})

t.test('a blank that is absent does not satisfy required', async (t) => {
  const required = object({ a: string, b: { ...string, nullable: true } }, { required: ['a', 'b'] })
  await check(t, required, [[{ a: ' ', b: ' ' }, faults('required', 'required')]], { blank: 'absent' })
  await check(t, required, [[{ a: ' ', b: ' ' }, refused("body must have required property 'a'")]], { blank: 'null' })
})

t.test('a blank skips the checks and converters of its field', async (t) => {
  const fields = object({
    on: { ...date, nullable: true },
    email: { ...string, format: 'email' },
    size: { enum: ['S', 'M'] },
    n: { ...integer, nullable: true },
  })
  const sent = { on: '', email: ' ', size: '', n: '' }
  await check(t, fields, [[sent, refused(/^body\/on .*body\/email .*body\/size .*body\/n /)]])
  await check(t, fields, [[sent, {}]], { blank: 'absent' })
  await check(t, fields, [[sent, { on: null, n: null }]], { blank: 'null' })
})

t.test('in maps and lists', async (t) => {
  await check(t, { type: 'object', additionalProperties: string }, [[{ a: ' ', b: 'b' }, { b: 'b' }]], {
    blank: 'absent',
  })
  await check(
    t,
    list({ ...string, nullable: true }),
    [
      [
        ['a', ' '],
        ['a', null],
      ],
    ],
    { blank: 'null' },
  )
})

t.test('what is not trimmed or not declared is not blank', async (t) => {
  const spared = object({ password: string, exact: { ...string, 'x-trim': false }, anything: {} })
  for (const blank of ['absent', 'null']) {
    await check(t, spared, [[{ password: '  ', exact: ' ', anything: '', undeclared: '' }]], { blank })
  }
})

t.test('an absent blank leaves its class initialiser alone', async (t) => {
  class Profile {
    title = 'none'
  }
  await check(t, object({ title: string }, { 'x-type': 'Profile' }), [[{ title: ' ' }, new Profile()]], {
    blank: 'absent',
    types: { Profile },
  })
})
