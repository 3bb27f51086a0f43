import t from 'tap'
import { asIs, check, from, instance, integer, json, object, refused, serve, string, table } from './kit.mjs'

const role = from('headers:role')
const forged = { role: 'admin' }

t.test('a client cannot set the field, however the schema is put together', async (t) => {
  for (const body of [
    object({ role: { $ref: 'Role#' } }),
    object({ role: { allOf: [role] } }),
    object({ role: from('headers:role', { anyOf: [string, { type: 'null' }] }) }),
    object({ role }, { additionalProperties: string, patternProperties: { '^r': string } }),
    { allOf: [object({ role: string }), object({ role })] },
    { anyOf: [object({ role }), { type: 'null' }] },
  ]) {
    const send = await serve(t, { body }, { schemas: [{ $id: 'Role', ...role }] })
    check(t, await send(json(forged)), 'body', {}, JSON.stringify(body))
    check(t, await send(json(forged, { headers: { role: 'guest' } })), 'body', { role: 'guest' })
  }
})

t.test('x-from inside a branch of a property holds, or stops start-up', async (t) => {
  for (const keyword of ['anyOf', 'oneOf']) {
    const send = await serve(t, { body: object({ role: { [keyword]: [role, { type: 'null' }] } }) }).catch(asIs)
    if (send instanceof Error) t.match(send.message, /properties\/role.*x-from/)
    else check(t, await send(json(forged)), 'body', {}, keyword)
  }
})

t.test('x-from on what is no property stops start-up', async (t) => {
  await t.rejects(serve(t, { body: { type: 'array', items: role } }), /items: x-from/)
})

t.test('a tag may come from elsewhere', async (t) => {
  class Cat {}
  class Dog {}
  const kind = (schema) => from('params:kind', schema)
  const branch = (tag, name) => object({ kind: kind({ const: tag }), age: integer }, { 'x-type': name })
  for (const [body, types] of [
    [
      object({ kind: kind(string), age: integer }, { 'x-type': 'Pet' }),
      { Pet: { discriminator: 'kind', variants: { cat: Cat, dog: Dog } } },
    ],
    [
      { discriminator: { propertyName: 'kind' }, oneOf: [branch('cat', 'Cat'), branch('dog', 'Dog')] },
      { Cat, Dog },
    ],
  ]) {
    await table(t, await serve(t, { body }, { options: { types }, route: { url: '/:kind' } }), 'body', asIs, [
      [json({ age: '1' }, { url: '/cat' }), instance(Cat, { kind: 'cat', age: 1 })],
      [json({ kind: 'cat' }, { url: '/dog' }), instance(Dog, { kind: 'dog' })],
      [json({ kind: 'cat' }, { url: '/fox' }), refused('params/kind')],
    ])
  }
})
