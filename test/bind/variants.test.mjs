import t from 'tap'
import {
  boolean,
  check,
  date,
  day,
  faults,
  instance,
  integer,
  list,
  object,
  raw,
  ref,
  refused,
  serve,
  string,
} from '../support/app.mjs'

class Van {}
class Bike {}
class Other {}
const van = { class: Van, schema: object({ load: integer }, { required: ['load'] }) }
const bike = { class: Bike, schema: object({ gears: { ...integer, default: 3 } }) }
const variants = { van, bike }
const vehicle = object({ kind: string, bought: date }, { 'x-type': 'Vehicle' })
const mapping = (more) => ({ types: { Vehicle: { discriminator: 'kind', variants, ...more } } })

t.test('the tag may stand anywhere, is trimmed, and stays on the instance', async (t) => {
  for (const schema of [
    vehicle,
    { ...vehicle, additionalProperties: false },
    object({ bought: date }, { 'x-type': 'Vehicle' }),
  ]) {
    await check(
      t,
      schema,
      [
        [{ kind: 'van', load: '5', gears: 1 }, instance(Van, { kind: 'van', load: 5 })],
        [
          { other: { kind: 'van' }, bought: '2/1/2024', kind: ' bike ' },
          instance(Bike, { kind: 'bike', gears: 3, bought: day('2024-01-02') }),
        ],
        [raw('{"kind":"van","load":1,"kind":"b\\u0069ke"}'), instance(Bike, { kind: 'bike', gears: 3 })],
      ],
      mapping(),
    )
  }
})

t.test('a missing or unknown tag is one error that lists the allowed ones', async (t) => {
  const tags = [undefined, 'tram', 'VAN', '', null, 1, ['van'], {}, 'constructor', '__proto__']
  const { send } = await serve(t, list(vehicle), mapping())
  for (const kind of tags) {
    const { validation } = await send([{ kind, load: 'x' }])
    t.equal(validation.length, 1)
    t.match(validation[0], { instancePath: /^\/0\/kind$/, message: /van.*bike/ }, JSON.stringify(kind))
  }
})

t.test('or it takes the fallback', async (t) => {
  await check(
    t,
    vehicle,
    [
      [{ kind: ' tram', load: 1 }, instance(Other, { kind: 'tram' })],
      [{}, new Other()],
      [{ kind: 'van' }, faults('required')],
    ],
    mapping({ fallback: Other }),
  )
})

t.test('only the errors of the chosen variant are reported', async (t) => {
  await check(
    t,
    vehicle,
    [
      [{ kind: 'bike', gears: 'x', load: 'x' }, faults('/gears type')],
      ['van', faults('type')],
      [null, faults('type')],
    ],
    mapping(),
  )
  await check(t, { ...vehicle, nullable: true }, [[null]], mapping())
})

t.test('the tag goes through its own chain', async (t) => {
  const withTag = (kind) => object({ kind }, { 'x-type': 'Vehicle' })
  const built = instance(Bike, { kind: 'bike', gears: 3 })
  await check(t, withTag({ ...string, 'x-convert': 'lowercase' }), [[{ kind: 'BIKE' }, built]], mapping())
  await check(t, withTag({ ...string, default: 'bike' }), [[{}, built]], mapping())
  await check(
    t,
    withTag(integer),
    [
      [{ kind: 2 }, instance(Bike, { kind: 2 })],
      [{ kind: '1' }, instance(Van, { kind: 1 })],
    ],
    mapping({ variants: { 1: Van, 2: Bike } }),
  )
  await check(
    t,
    withTag(boolean),
    [[{ kind: false }, instance(Bike, { kind: false })]],
    mapping({ variants: { true: Van, false: Bike } }),
  )
})

t.test('a function may choose the variant', async (t) => {
  const discriminator = (sent, { fail }) =>
    sent.wings ? fail('must stay on the ground') : sent.load ? 'van' : sent.gears && 'bike'
  await check(
    t,
    vehicle,
    [
      [{ load: '5' }, instance(Van, { load: 5 })],
      [{ gears: 21 }, instance(Bike, { gears: 21 })],
      [{ wings: 2 }, refused('body must stay on the ground')],
      [{}, refused(/van.*bike/)],
      [7, faults('type')],
    ],
    mapping({ discriminator }),
  )
  await check(t, vehicle, [[{}, new Other()]], mapping({ discriminator, fallback: Other }))
})

t.test('a variant may be a factory, or have variants of its own', async (t) => {
  const nested = {
    discriminator: 'power',
    variants: { legs: bike, petrol: { create: (fields) => ({ motor: fields }) } },
  }
  await check(
    t,
    vehicle,
    [
      [{ power: 'legs', kind: 'cycle' }, instance(Bike, { kind: 'cycle', power: 'legs', gears: 3 })],
      [{ kind: 'cycle', power: ' petrol' }, { motor: { kind: 'cycle', power: 'petrol' } }],
      [{ kind: 'cycle' }, refused(/^body\/power .*legs.*petrol/)],
    ],
    mapping({ variants: { van, cycle: nested } }),
  )
})

t.test('a variant may hold its own abstract type', async (t) => {
  const carrier = { class: Van, schema: object({ carries: list(ref('Vehicle#')) }) }
  await check(
    t,
    ref('Vehicle#'),
    [
      [
        { carries: [{ carries: [{ kind: 'bike' }], kind: 'van' }], kind: 'van' },
        instance(Van, {
          kind: 'van',
          carries: [instance(Van, { kind: 'van', carries: [instance(Bike, { kind: 'bike' })] })],
        }),
      ],
    ],
    {
      ...mapping({ variants: { van: carrier, bike: Bike } }),
      shared: [{ $id: 'Vehicle', ...object({ kind: string }) }],
    },
  )
})

t.test('variants pick classes for the branches of a union', async (t) => {
  const oneOf = [object({ kind: { const: 'van' }, load: integer }), object({ kind: { const: 'bike' }, gears: integer })]
  for (const more of [{}, { discriminator: { propertyName: 'kind' } }]) {
    await check(
      t,
      { oneOf, 'x-type': 'Vehicle', ...more },
      [
        [{ kind: 'van', load: '5', gears: 1 }, instance(Van, { kind: 'van', load: 5 })],
        [{ kind: 'bike', gears: 'x' }, faults('/gears type')],
      ],
      mapping({ variants: { van: Van, bike: Bike } }),
    )
  }
})

t.test('a mapping whose schema names its own type makes a tree', async (t) => {
  class All {}
  class Word {}
  const term = { type: 'object', 'x-type': 'Term' }
  const all = { class: All, schema: { properties: { of: { type: 'array', items: term } } } }
  const types = { Term: { discriminator: 'op', variants: { all, word: Word } } }
  const inner = instance(All, { op: 'all', of: [instance(Word, { op: 'word' })] })
  const sent = { op: 'all', of: [{ op: 'all', of: [{ op: ' word' }] }] }
  await check(t, term, [[sent, instance(All, { op: 'all', of: [inner] })]], { types })
})
