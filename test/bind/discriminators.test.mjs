import t from 'tap'
import { check, date, day, faults, instance, integer, list, object, ref, refused, string } from '../support/app.mjs'

class Email {}
class Letter {}
class Parcel {}
const to = (name) => ref(`#/components/schemas/${name}`)
const api = (schemas) => ({ shared: [{ $id: 'api', components: { schemas } }], types: { Email, Letter, Parcel } })
const message = ref('api#/components/schemas/Message')
const email = object({ via: string, address: { ...string, format: 'email' } }, { required: ['address'] })
const letter = object({ via: string, posted: date }, { required: ['posted'] })
const by = (mapping) => ({ discriminator: { propertyName: 'via', mapping } })
const posted = day('2024-01-02')

function rowsFor(emailTag, letterTag) {
  return [
    [
      { address: ' jo@example.org', via: ` ${emailTag} ` },
      instance(Email, { via: emailTag, address: 'jo@example.org' }),
    ],
    [{ via: letterTag, posted: '2/1/2024', address: 1 }, instance(Letter, { via: letterTag, posted })],
    [{ via: emailTag, address: 'jo', posted: 'x' }, faults('/address format')],
    [{ via: 'pigeon' }, refused(new RegExp(`^body/via must (?!.*body).*${emailTag}.*${letterTag}`))],
    [{}, refused(new RegExp(`^body/via (?!.*body).*${emailTag}.*${letterTag}`))],
  ]
}

for (const union of ['oneOf', 'anyOf']) {
  t.test(`on ${union}`, async (t) => {
    const setUp = (mapping, more) =>
      api({ Message: { [union]: [to('Email'), to('Letter')], ...by(mapping) }, Email: email, Letter: letter, ...more })
    await check(t, message, rowsFor('Email', 'Letter'), setUp())
    await check(t, message, rowsFor('e', 'l'), setUp({ e: to('Email').$ref, l: 'Letter' }))
    await check(t, message, rowsFor('e', 'Letter'), setUp({ e: to('Email').$ref }))
    const tagged = {
      Email: { allOf: [email, object({ via: { const: 'e' } })] },
      Letter: { allOf: [letter, object({ via: { enum: ['l', 'post'] } })] },
    }
    await check(t, message, rowsFor('e', 'post'), setUp(undefined, tagged))
  })
}

t.test('on a parent that children extend', async (t) => {
  const setUp = (mapping) =>
    api({
      Message: object({ via: string }, { required: ['via'], ...by(mapping) }),
      Email: { allOf: [to('Message'), email] },
      Letter: { allOf: [to('Message'), letter] },
      Parcel: { allOf: [to('Letter'), object({ grams: integer })] },
    })
  const parcel = [
    { via: 'Parcel', posted: '2/1/2024', grams: '9' },
    instance(Parcel, { via: 'Parcel', posted, grams: 9 }),
  ]
  await check(t, message, [...rowsFor('Email', 'Letter'), parcel], setUp())
  await check(t, message, rowsFor('e', 'l'), setUp({ e: to('Email').$ref, l: to('Letter').$ref }))
  await check(t, ref('api#/components/schemas/Letter'), [rowsFor('Email', 'Letter')[1]], setUp())
})

t.test('on a parent that also lists its children', async (t) => {
  await check(
    t,
    message,
    rowsFor('Email', 'Letter'),
    api({
      Message: object({ via: string }, { oneOf: [to('Email'), to('Letter')], ...by() }),
      Email: { allOf: [to('Message'), email] },
      Letter: { allOf: [to('Message'), letter] },
    }),
  )
})

t.test('on a union whose members extend a parent with a discriminator of its own', async (t) => {
  await check(
    t,
    { oneOf: ['Email', 'Letter'].map((name) => ref(`api#/components/schemas/${name}`)) },
    rowsFor('Email', 'Letter').slice(0, 2),
    api({
      Message: object({ via: string }, by()),
      Email: { allOf: [to('Message'), email] },
      Letter: { allOf: [to('Message'), letter] },
    }),
  )
})

t.test('across schemas that addSchema shares', async (t) => {
  const shared = [
    { $id: 'Message', ...object({ via: string }, by()) },
    { $id: 'Email', allOf: [ref('Message#'), email] },
    { $id: 'Letter', allOf: [ref('Message#'), letter] },
  ]
  await check(t, ref('Message#'), rowsFor('Email', 'Letter'), { shared, types: { Email, Letter } })
})

t.test('with no classes, inline branches and shared fields', async (t) => {
  const oneOf = [object({ via: { const: 'e' }, n: integer }), object({ via: { const: 'l' }, n: string })]
  await check(t, list(object({ on: date }, { oneOf, required: ['on'], nullable: true, ...by() })), [
    [
      [
        { n: '1', on: '2/1/2024', via: 'e', x: ' ' },
        { n: 1, on: '2/1/2024', via: 'l' },
      ],
      [
        { n: 1, on: posted, via: 'e', x: ' ' },
        { n: '1', on: posted, via: 'l' },
      ],
    ],
    [[{ via: 'e' }], faults('/0 required')],
  ])
})

t.test('one union inside another, each with its own tag', async (t) => {
  const sized = (size) => object({ via: { const: 'post' }, size: { const: size } })
  await check(
    t,
    message,
    [
      [{ size: 'large', via: 'post' }, instance(Parcel, { via: 'post', size: 'large' })],
      [{ via: 'post', size: 'huge' }, refused(/^body\/size .*small.*large/)],
    ],
    api({
      Message: { oneOf: [to('Email'), to('Post')], ...by({ e: 'Email', post: 'Post' }) },
      Post: { oneOf: [to('Letter'), to('Parcel')], discriminator: { propertyName: 'size' } },
      Email: email,
      Letter: sized('small'),
      Parcel: sized('large'),
    }),
  )
})

t.test('a branch that is no object needs no tag', async (t) => {
  const schema = { oneOf: [object({ via: { const: 'e' } }), { type: 'null' }], ...by() }
  await check(t, schema, [[null], [{ via: 'e' }], [5, refused(/^body must be .*object/)]])
})

for (const union of ['oneOf', 'anyOf']) {
  t.test(`a ${union} of children goes by the discriminator of their parent`, async (t) => {
    const child = (own) => ({ allOf: [to('Message'), own] })
    const schemas = {
      Message: object({ via: string }, by({ e: 'Email', l: 'Letter', p: 'Parcel' })),
      Email: child(email),
      Letter: child(letter),
      Parcel: child({}),
    }
    const members = ['Email', 'Letter'].map((name) => ref(`api#/components/schemas/${name}`))
    const rows = [...rowsFor('e', 'l'), [{ via: 'p' }, refused('body/via must be one of "e", "l"')], [null]]
    await check(t, { [union]: [...members, { type: 'null' }] }, rows, api(schemas))
  })
}

t.test('a closed parent and a closed child allow the fields of each other, as NSwag means them to', async (t) => {
  const sent = { via: 'Letter', subject: ' a ', posted: '2/1/2024', other: 1 }
  for (const [ofParent, ofChild] of [
    [false, false],
    [false, true],
    [true, false],
  ]) {
    const schemas = {
      Message: object({ via: string, subject: string }, { ...by(), additionalProperties: ofParent }),
      Letter: { allOf: [to('Message'), { ...letter, additionalProperties: ofChild }] },
    }
    await check(t, message, [[sent, instance(Letter, { via: 'Letter', subject: 'a', posted })]], api(schemas))
  }
})

t.test('with no type, a closed schema still picks from the ones beside it', async (t) => {
  const closing = { additionalProperties: false }
  const schema = { allOf: [object({ a: string, admin: string }, closing), object({ a: string }, closing)] }
  await check(t, schema, [[{ a: 'x', admin: 'y' }, { a: 'x' }]])
})
