import t from 'tap'
import { boundApp, check, closed, echo, object, raw, refused, string } from '../support/app.mjs'

const schema = object({ name: string })
const model = { name: 'Zoë £5 €6 😀' }
const text = JSON.stringify(model)
const charset = (name) => ({ 'content-type': `application/json; charset=${name}` })
const littleEndian = (source) => Buffer.from(source, 'utf16le')
const bigEndian = (source) => littleEndian(source).swap16()
const named = (...bytes) => Buffer.concat([raw('{"name":"'), Buffer.from(bytes), raw('"}')])

t.test('UTF-8 and UTF-16, with or without a byte-order mark, declared or not', async (t) => {
  for (const [encode, names] of [
    [raw, ['utf-8', 'UTF8', '"utf-8"']],
    [littleEndian, ['utf-16', 'UTF-16LE']],
    [bigEndian, ['utf-16', 'utf-16be']],
  ]) {
    for (const mark of ['', '\ufeff']) {
      const rows = [{}, ...names.map(charset)].map((headers) => [encode(mark + text), model, headers])
      await check(t, schema, rows)
      await check(t, undefined, [...rows, [encode(`${mark}7`), 7]])
    }
  }
})

t.test('ISO-8859-1 and windows-1252 when declared, unless the bytes are valid UTF-8', async (t) => {
  await check(
    t,
    schema,
    ['ISO-8859-1', 'latin1', 'windows-1252'].flatMap((name) => [
      [named(0xa0, 0xa3, 0x35, 0xe9), { name: '£5é' }, charset(name)],
      [named(0x93, 0x80, 0x96, 0x9f, 0x94), { name: '“€–Ÿ”' }, charset(name)],
      [raw(text), model, charset(name)],
    ]),
  )
})

t.test('bad UTF-8 is a 400 that says so', async (t) => {
  const bodies = [named(0xe9), named(0xc0, 0xaf), named(0xed, 0xa0, 0x80), named(0xf0, 0x9f, 0x98)]
  const rows = bodies.flatMap((bytes) =>
    [{}, charset('utf-8')].map((headers) => [bytes, refused(/must be valid UTF-8/), headers]),
  )
  for (const body of [schema, closed({}), undefined]) await check(t, body, rows)
})

t.test('broken UTF-16, and UTF-32', async (t) => {
  await check(t, schema, [
    [littleEndian(text).subarray(0, -1), refused(/UTF-16/)],
    [bigEndian(text).subarray(0, -1), refused(/UTF-16/)],
    [littleEndian('{"name":"\ud800"}'), refused(/UTF-16/)],
    [littleEndian('{\0}\0'), refused(/UTF-32/)],
    [littleEndian('\ufeff{\n x'), refused(/line 2, column 2/)],
  ])
})

t.test('an unknown charset is a 415', async (t) => {
  const unsupported = refused(/UTF-8, UTF-16, ISO-8859-1 or windows-1252/, { status: 415 })
  await check(
    t,
    schema,
    ['shift_jis', 'utf-7', 'utf-32', 'iso-8859-15'].map((name) => [{}, unsupported, charset(name)]),
  )
})

t.test('a character may be split between chunks', async (t) => {
  const { Readable } = await import('node:stream')
  const app = await boundApp(t)
  app.post('/', { schema: { body: schema } }, echo)
  const payload = Readable.from([...raw(text)].map((byte) => Buffer.of(byte)))
  t.strictSame((await app.inject({ method: 'POST', url: '/', payload, headers: charset('utf-8') })).json().body, model)
})
