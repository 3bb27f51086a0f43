const STRING_PIECES = [
  ...[
    'a',
    'Ann',
    'some longer text',
    ' ',
    '  ',
    '7',
    'é',
    '£',
    '€',
    '😀',
    '\u00a0',
    '\u2028',
    '\u200b',
    '\ufeff',
    '\x7f',
  ],
  ...String.raw`\" \\ \/ \b \f \n \r \t \u0000 \u0020 \u00e9 \uD83D\uDE00 \ud800 \udc00`.split(' '),
]
const EDGE_NUMBERS =
  '-0 0.0 1E2 1e+2 1e22 1e23 5e-324 1e-400 1.7976931348623157e308 1e309 2147483648 9007199254740991 9007199254740993'.split(
    ' ',
  )
const KEYS = ['a', 'b', '', '0', 'id', 'idx', 'é', 'toString', 'constructor', 'prototype', 'a', 'b', 'c', 'd', 'e', 'f']
const POISON = ['"__proto__":{"polluted":1}', '"\\u005f_proto__":1', '"constructor":{"prototype":{"polluted":1}}']
/** As Latin-1, so that each character is one byte. */
const BYTES = [
  ...'{}[]",:\\-+.eE0019 \n\tu/\0\x01\x1f\x80\xa0\xc0\xc3\xe2\xed\xf4\xff',
  'null',
  'true',
  '\\u',
  '\xef\xbb\xbf',
  '\xed\xa0\x80',
]

/** Writes JSON by hand, since `JSON.stringify` has only one spelling for each value. */
export function createJsonWriter({ int, pick, times, shuffled, chance, damage }) {
  const spaced = (text) => (chance(0.9) ? text : pick([' ', '\n  ', '\t', '\r\n']) + text + pick(['', ' ']))
  const digits = (most) => times(1, most, () => int(0, 9)).join('')
  const integer = () => pick(['', '', '-']) + (chance(0.1) ? '0' : int(1, 9) + digits(pick([2, 2, 8, 16])))
  const fraction = () => `${integer()}.${digits(pick([2, 2, 8, 20]))}${chance(0.2) ? `e${int(-30, 30)}` : ''}`
  const number = () => (chance(0.05) ? pick(EDGE_NUMBERS) : pick([integer, fraction])())
  const string = () =>
    `"${chance(0.002) ? 'x'.repeat(int(8000, 17_000)) : ''}${times(0, 4, () => pick(STRING_PIECES)).join('')}"`
  const escaped = (key) => key.replace(/^./, (first) => `\\u${first.charCodeAt(0).toString(16).padStart(4, '0')}`)
  const member = (key, value) => `${spaced(`"${chance(0.03) ? escaped(key) : key}"`)}:${value}`
  const list = (item) => `[${times(0, 3, item).join() || spaced('')}]`
  const object = (members) => `{${[...members, ...(chance(0.005) ? [pick(POISON)] : [])].join() || spaced('')}}`

  function anything(depth) {
    const scalars = [number, string, () => pick(['true', 'false', 'null'])]
    if (chance(0.002)) {
      const levels = int(120, 132)
      return '['.repeat(levels) + ']'.repeat(levels)
    }
    const containers = [
      () => list(() => anything(depth + 1)),
      () => object(times(0, 3, () => member(pick(KEYS), anything(depth + 1)))),
    ]
    return spaced(pick(depth > 3 ? scalars : [...scalars, ...containers])())
  }

  function fitting(schema, root, depth) {
    const below = (each) => (chance(0.01) ? anything(depth) : spaced(fitting(each, root, depth + 1)))
    if (schema.$ref) return depth > 3 ? '{"id":1}' : fitting(root, root, depth)
    if (schema.nullable && chance(0.3)) return 'null'
    if (schema.oneOf) return fitting(pick(schema.oneOf), root, depth)
    if (schema.const) return `"${schema.const}"`
    if (schema.type === 'array') return list(() => below(schema.items))
    if (schema.type !== 'object')
      return ({ integer, number, string, boolean: () => pick(['true', 'false']) }[schema.type] ?? anything)(depth)
    const { properties = {}, required = [], additionalProperties } = schema
    const keys = Object.keys(properties).filter((key) => required.includes(key) || chance(0.4))
    if (keys.length > 0 && chance(0.05)) keys.push(pick(keys))
    const members = keys.map((key) => member(key, below(properties[key])))
    if (additionalProperties || chance(0.2)) members.push(member(pick(KEYS), below(additionalProperties || {})))
    return object(chance(0.5) ? members : shuffled(members))
  }

  /** Bytes that mostly fit the schema, in any encoding. Half of them are damaged. */
  return (schema) => {
    const text = (chance(0.03) ? '\ufeff' : '') + spaced(fitting(schema, schema, 0))
    const isWide = chance(0.04)
    const bytes = Buffer.from(text, isWide ? 'utf16le' : 'utf8')
    if (isWide && chance(0.5)) bytes.swap16()
    return chance(0.5) ? bytes : Buffer.from(damage(bytes.toString('latin1'), BYTES), 'latin1')
  }
}
