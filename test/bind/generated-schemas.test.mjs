// Shapes that generators and people really write, and that the letter of JSON Schema would refuse or empty.
import t from 'tap'
import { check, closed, date, day, faults, instance, integer, object, ref, refused, string } from '../support/app.mjs'

const discriminator = { propertyName: 'kind' }
const tagged = (kind, more) => object({ kind: { const: kind }, ...more }, { required: ['kind', ...Object.keys(more)] })

t.test('closed schemas that would leave no field allow those of each other', async (t) => {
  const schema = { allOf: [closed({ name: string }), closed({ born: date })] }
  await check(t, schema, [
    [
      { name: 'a', born: '3/4/2025', other: 1 },
      { name: 'a', born: day('2025-04-03') },
    ],
  ])
})

t.test('a mapping may hold a nested union, as pydantic writes it', async (t) => {
  const cats = { oneOf: [tagged('cat', { lives: integer }), tagged('cat', { coat: string })] }
  const mapping = { cat: cats, dog: '#/$defs/Dog' }
  const schema = {
    oneOf: [cats, ref(mapping.dog)],
    discriminator: { ...discriminator, mapping },
    $defs: { Dog: tagged('dog', {}) },
  }
  await check(t, schema, [
    [
      { kind: 'cat', lives: '9' },
      { kind: 'cat', lives: 9 },
    ],
    [{ kind: 'dog' }],
    [{ kind: 'x' }, faults('/kind discriminator')],
  ])
})

t.test('a discriminator that cannot tell its branches apart leaves an untagged union', async (t) => {
  for (const first of [tagged('a', { n: integer }), object({ n: integer }, { required: ['n'] })]) {
    await check(t, { oneOf: [first, tagged('a', { s: string })], discriminator }, [
      [
        { kind: 'a', n: '1' },
        { kind: 'a', n: 1 },
      ],
      [{ kind: 'a', n: 1, s: 'x' }, faults('oneOf')],
    ])
  }
})

t.test('unions that only require fields do not multiply', async (t) => {
  const pairs = Array.from({ length: 40 }, (_, index) => [`a${index}`, `b${index}`])
  const schema = object(Object.fromEntries(pairs.flat().map((name) => [name, integer])), {
    allOf: pairs.map((names) => ({ oneOf: names.map((name) => ({ required: [name] })) })),
  })
  const seconds = Object.fromEntries(pairs.map(([, name]) => [name, 1]))
  await check(t, schema, [
    [{ ...seconds, b0: '1' }, seconds],
    [{ ...seconds, a0: 1 }, refused('body must match exactly one schema in oneOf, but matches several')],
    [
      { ...seconds, b39: undefined },
      refused(/oneOf: must have required property 'a39', or must have required property 'b39'$/),
    ],
  ])
})

t.test('a wrong value is not stripped by way of another branch', async (t) => {
  await check(t, { anyOf: [closed({ a: integer }), closed({ b: integer })] }, [
    [{ a: 'x' }, faults('/a type')],
    [{ other: 1 }, {}],
  ])
})

t.test('readOnly holds in a nullable branch and under a pattern', async (t) => {
  class Row {}
  const fixed = { ...integer, readOnly: true }
  const schema = object(
    { id: { anyOf: [fixed, { type: 'null' }] } },
    { 'x-type': 'Row', patternProperties: { '^_': fixed } },
  )
  await check(t, schema, [[{ id: 1, _owner: 2 }, instance(Row, {})]], { types: { Row } })
})
