import t from 'tap'
import { date, integer, list, object, ref, startUpError, string } from '../support/app.mjs'

class Thing {}

async function stops(t, schema, expected, setUp) {
  const message = await startUpError(schema, setUp)
  for (const piece of ['POST', '/orders', ...expected]) t.match(message, piece, `${expected.at(-1)}: ${piece}`)
}

t.test('a mistake in a schema names the route, the schema path and the fix', async (t) => {
  for (const [field, ...expected] of [
    [{ ...string, 'x-convert': 'lowercas' }, '"lowercas"', '"converters" option', '"lowercase"'],
    [{ ...string, 'x-convert': ['lowercase', 'slug'] }, 'unknown converter "slug"'],
    [object({}, { 'x-type': 'Thng' }), '"Thng"', '"types" option', '"Thing"'],
    [{ ...string, format: 'postcode' }, '"postcode"', 'Register a converter'],
    [ref('Missing#'), '"Missing#"', 'addSchema'],
    [ref('#/definitions/missing'), '"#/definitions/missing"', 'Correct the $ref'],
    [{ ...string, maxLenght: 3 }, '"maxLenght"', 'Correct it'],
    [{ type: 'text' }, 'schema is invalid'],
    [{ ...string, minLength: '3' }, 'minLength must be integer'],
    [{ ...string, required: true }, 'required must be array'],
    ['string', 'must be an object or a boolean'],
    [{ ...string, pattern: '(' }, 'Correct the pattern'],
    [{ ...string, 'x-trim': 'no' }, 'x-trim must be true or false'],
    [{ ...string, 'x-convert': true }, 'x-convert must be'],
    [{ ...string, 'x-type': '' }, 'x-type must be'],
    [{ ...string, 'x-split': ',' }, 'x-split needs a list'],
    [{ ...string, 'x-date-format': 'd.M.yyyy' }, 'Add format'],
    [{ ...date, 'x-date-format': 'qq' }, 'x-date-format'],
    [list(string, { 'x-convert': 'lowercase' }), 'Move x-convert to the items'],
    [{ ...string, 'x-type': 'Thing' }, 'static convert'],
    [{ oneOf: [object({})], discriminator: { propertyName: 'kind', mapping: { a: 'Gone' } } }, '"Gone"'],
  ]) {
    await stops(
      t,
      object({ lines: list(object({ field })) }),
      ['#/properties/lines/items/properties/field', ...expected],
      { types: { Thing } },
    )
  }
})

t.test('it is found wherever it hides', async (t) => {
  for (const [wrong, named] of [
    [{ ...string, 'x-convert': 'nope' }, '"nope"'],
    [{ ...string, format: 'nope' }, '"nope"'],
    [ref('nope#'), '"nope#"'],
  ]) {
    for (const [schema, path] of [
      [{ anyOf: [integer, wrong] }, '#/anyOf/1'],
      [{ allOf: [{}, wrong] }, '#/allOf/1'],
      [{ type: 'object', additionalProperties: wrong }, '#/additionalProperties'],
      [{ type: 'object', patternProperties: { a: wrong } }, '#/patternProperties/a'],
      [{ type: 'array', items: [string, wrong] }, '#/items/1'],
      [{ if: { minLength: 1 }, else: wrong }, '#/else'],
      [{ dependencies: { a: object({ b: wrong }) } }, '#/dependencies/a/properties/b'],
      [list(string, { contains: wrong }), '#/contains'],
      [{ not: wrong }, '#/not'],
    ]) {
      await stops(t, schema, [path, named])
    }
    await stops(t, ref('shared#'), ['shared#/properties/a', named], {
      shared: [{ $id: 'shared', ...object({ a: wrong }) }],
    })
    const variants = { a: { class: Thing, schema: object({ b: wrong }) } }
    await stops(t, { type: 'object', 'x-type': 'T' }, ['/properties/b', named], {
      types: { T: { discriminator: 'kind', variants } },
    })
  }
})

t.test('in every part of a request', async (t) => {
  for (const part of ['querystring', 'params', 'headers']) {
    const route = { schema: { [part]: object({ a: { ...string, 'x-convert': 'nope' } }) } }
    await stops(t, undefined, ['#/properties/a', '"nope"'], { route })
  }
})

t.test('a matches that throws is named', async (t) => {
  const converters = [{ name: 'picky', matches: (field) => field.missing.name, convert: String }]
  await stops(t, string, ['"matches" of converter "picky"'], { converters })
})

t.test('a shared schema that no route uses does not stop start-up', async (t) => {
  t.equal(
    await startUpError(string, { shared: [{ $id: 'reply', ...string, format: 'nope', 'x-type': 'Nope' }] }),
    'started',
  )
})
