import { createBinder } from 'fastify-binding'
import t from 'tap'
import { check, date, day, faults, object, startUpError, string } from '../support/app.mjs'

class Thing {}
const convert = String

const MISTAKES = [
  [{ trimm: true }, /unknown option "trimm".*"trim"/],
  [{ trim: 'yes' }, /trim: must be true or false/],
  [{ blank: null }, /blank: must be "keep" or "absent" or "null"/],
  [{ coerce: 'array' }, /coerce: must be true or false/],
  [{ unknownKeys: 'keep' }, /unknownKeys: must be "strip" or "reject"/],
  [{ duplicateKeys: 'first' }, /duplicateKeys: must be "last" or "reject"/],
  [{ errors: 'rfc' }, /errors: must be "fastify" or "problem"/],
  [{ dates: true }, /dates must be false or an object/],
  [{ dates: { zone: 'UTC' } }, /dates.*zone/],
  [{ dates: { timeZone: 'Europe/Atlantis' } }, /dates.*timeZone/],
  [{ limits: { deep: 1 } }, /limits: unknown option "deep".*"depth"/],
  [{ limits: { errors: 0 } }, /limits.errors: must be a whole number above 0/],
  [{ converters: { a: { convert } } }, /converters: must be a list/],
  [{ converters: [{ convert }] }, /converters\[0\]: must be a converter with a name/],
  [{ converters: [{ name: 'a' }] }, /"a": must be given a clean, convert or load/],
  [{ converters: [{ name: 'a', convert: 'x' }] }, /"a".convert: must be a synchronous function/],
  [{ converters: [{ name: 'a', convert: async () => {} }] }, /Async work belongs in a converter's load/],
  [{ converters: [{ name: 'a', format: /a/, convert }] }, /"a".format: must be a name/],
  [
    {
      converters: [
        { name: 'a', convert },
        { name: 'a', convert },
      ],
    },
    /the only converter of that name/,
  ],
  [{ types: [Thing] }, /types: must be an object of names/],
  [{ types: new Map([['T', Thing]]) }, /types: must be an object of names/],
  [{ types: { T: undefined } }, /types.T: must be a class/],
  [{ types: { T: () => new Thing() } }, /types.T: .*Write a factory as \{ create/],
  [{ types: { T: { clas: Thing } } }, /types.T: unknown option "clas"/],
  [{ types: { T: { class: undefined } } }, /types.T.class: must be a class/],
  [{ types: { T: { variants: { a: Thing } } } }, /types.T.discriminator: must be/],
  [{ types: { T: { discriminator: 'kind' } } }, /types.T.variants: must be/],
  [{ types: { T: { discriminator: 'kind', variants: { a: 'Thing' } } } }, /types.T.variants.a: must be a class/],
  [
    { types: { T: { discriminator: 'kind', variants: { a: Thing }, fallback: 'a' } } },
    /types.T.fallback: must be a class/,
  ],
]

t.test('a wrong option is refused at registration, on a route and in createBinder', async (t) => {
  for (const [options, expected] of MISTAKES) {
    t.match(await startUpError(string, options), expected)
    const onRoute = await startUpError(string, { route: { config: { binding: options } } })
    t.match(onRoute, expected)
    t.match(onRoute, /POST \/orders: config.binding/)
    t.throws(() => createBinder(string, options), expected)
  }
})

t.test('config.binding must be options or false', async (t) => {
  for (const binding of ['off', 0, null])
    t.match(await startUpError(string, { route: { config: { binding } } }), /config.binding: must be/)
})

t.test('an option that is undefined takes its default', async (t) => {
  await check(
    t,
    object({ a: string, b: date }),
    [
      [
        { a: ' a', b: '2/1/2024' },
        { a: 'a', b: day('2024-01-02') },
      ],
    ],
    {
      trim: undefined,
      dates: { order: undefined },
      limits: { depth: undefined },
      types: undefined,
      converters: undefined,
    },
  )
})

t.test('dates: false leaves checked strings', async (t) => {
  await check(
    t,
    date,
    [
      [' 2024-01-02', '2024-01-02'],
      ['2/1/2024', faults('format')],
    ],
    { dates: false },
  )
})
