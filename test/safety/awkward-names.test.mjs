import t from 'tap'
import { parseWithReader } from '../../dist/plugin/standalone.js'
import { json, object, serve, TEXT, WHOLE } from './kit.mjs'

const RAN = 'globalThis.ranAsCode=1'
const PIECES = [...'"\'`\\\n\r\u2028\u2029\0😀', '\\"', '\\u0041', '*/', '$0', '$&', '~1/', '%22']
const NAMES = [
  ...PIECES.map((piece) => `a${piece}z`),
  ...['"', "'", '`'].map((quote) => `${quote}+(${RAN})+${quote}`),
  `\${${RAN}}`,
  `a\n${RAN}//`,
  'ends in \\',
  'hasOwnProperty',
  'toString',
]

class Card {}
const each = (make) => Object.fromEntries(NAMES.map((name, index) => [name, make(name, index)]))
const tagged = (tag, name) => object({ [tag]: { const: name }, n: WHOLE }, { required: [tag] })
const asPattern = (name) => `^${name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')}$`
const idOf = (name) => `urn:test:${name}`
const pointerTo = (name) => encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'))
const numbers = each((_, index) => index)
const names = each((name) => name)
const wrongAll = each(() => 'wrong')

/** `sent` binds as `model`, or as itself. `wrong` has one fault for each name. */
const uses = {
  'property names': {
    schema: object(
      each(() => WHOLE),
      { required: NAMES },
    ),
    sent: numbers,
    wrong: {},
  },
  'fields of a class': {
    schema: object(
      each(() => WHOLE),
      { 'x-type': NAMES[0] },
    ),
    options: { types: { [NAMES[0]]: Card } },
    sent: numbers,
    model: Object.assign(new Card(), numbers),
    wrong: wrongAll,
  },
  defaults: {
    schema: object(each((name) => ({ ...TEXT, default: name }))),
    sent: {},
    model: names,
    wrong: each(() => null),
  },
  'enum values': { schema: object(each(() => ({ ...TEXT, enum: NAMES }))), sent: names, wrong: wrongAll },
  constants: { schema: object(each((name) => ({ const: name }))), sent: names, wrong: wrongAll },
  patterns: { schema: object(each((name) => ({ ...TEXT, pattern: asPattern(name) }))), sent: names, wrong: wrongAll },
  'patterns of keys': {
    schema: object({}, { patternProperties: Object.fromEntries(NAMES.map((name) => [asPattern(name), WHOLE])) }),
    sent: numbers,
    wrong: wrongAll,
  },
  'tags and their keys': {
    schema: object(
      each((name) => ({
        type: 'object',
        oneOf: [tagged(name, name), tagged(name, 'other')],
        discriminator: { propertyName: name },
      })),
    ),
    sent: each((name) => ({ n: 1, [name]: name })),
    wrong: each((name) => ({ [name]: 'wrong' })),
  },
  'keys of definitions': {
    schema: object(
      each((name) => ({ $ref: `#/definitions/${pointerTo(name)}` })),
      { definitions: each(() => WHOLE) },
    ),
    sent: numbers,
    wrong: wrongAll,
  },
  $ids: {
    shared: NAMES.map((name) => ({ $id: idOf(name), ...WHOLE, not: { const: -1 } })),
    schema: object(each((name) => ({ $ref: idOf(name) }))),
    sent: numbers,
    wrong: each(() => -1),
  },
  'names of converters': {
    schema: object(each((name) => ({ ...WHOLE, 'x-convert': name }))),
    options: { converters: NAMES.map((name) => ({ name, convert: (n, { fail }) => (n < 0 ? fail(name) : name) })) },
    sent: numbers,
    model: names,
    wrong: each(() => -1),
  },
}

for (const [use, { schema, shared, options: own, sent, model = sent, wrong }] of Object.entries(uses)) {
  t.test(use, async (t) => {
    const options = { ...own, limits: { errors: 100 } }
    const read = parseWithReader(schema, { ...options, schemas: shared })
    t.strictSame(read(Buffer.from(JSON.stringify(sent))), model, 'the generated reader finishes the body')
    for (const isHooked of [false, true]) {
      const send = await serve(t, { body: schema }, { options, shared, isHooked })
      t.strictSame((await send(json(sent))).model, model, `binds ${isHooked ? 'under a hook' : 'with no hook'}`)
      const { status, faults } = await send(json(wrong))
      t.strictSame([status, faults?.length], [400, NAMES.length], 'refuses each wrong value')
    }
    t.equal(globalThis.ranAsCode, undefined, 'no name ran as code')
  })
}
