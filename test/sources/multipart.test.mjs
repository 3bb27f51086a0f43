import multipart from '@fastify/multipart'
import t from 'tap'
import { boolean, check, date, from, instance, integer, list, object, refused, serve, string, table } from './kit.mjs'

const BYTES = Buffer.from([0x20, 0x00, 0xff, 0xfe, 0x0d, 0x0a, 0x20])
const TEXT = Buffer.from('  42 \n')
const binary = { ...string, format: 'binary' }
const plugins = [[multipart, { attachFieldsToBody: 'keyValues' }]]

/** Encodes `[name, value]` pairs as a browser does. A Buffer is sent as a file. */
async function upload(pairs) {
  const data = new FormData()
  for (const [name, value] of pairs) data.append(name, Buffer.isBuffer(value) ? new File([value], 'scan.bin') : value)
  const encoded = new Response(data)
  return {
    method: 'POST',
    headers: Object.fromEntries(encoded.headers),
    payload: Buffer.from(await encoded.arrayBuffer()),
  }
}
const uploads = (name, body, rows, options) =>
  t.test(name, async (t) => table(t, await serve(t, { body }, { plugins, options }), 'body', upload, rows))
const fields = (text) => [...new URLSearchParams(text)]

t.test('multipart is off until the app turns it on', async (t) => {
  const send = await serve(t, { body: object({ a: string }) })
  t.equal((await send(await upload([['a', 'b']]))).status, 415)
})

uploads(
  'text fields bind as in any form',
  object(
    {
      name: string,
      n: integer,
      ok: boolean,
      lines: list(object({ qty: integer })),
      born: from({ day: 'd', month: 'm', year: 'y' }, date),
    },
    { additionalProperties: false },
  ),
  [
    [fields('name=+Zoë+&n=&ok=false&ok=on'), { name: 'Zoë', ok: true }],
    [fields('lines[3].qty=2&lines[1][qty]=1'), { lines: [{ qty: 1 }, { qty: 2 }] }],
    [fields('d=1&m=2&y=1985'), { born: new Date('1985-02-01') }],
    [fields('name=a&name=b&lines[3].qty=x'), refused('body/name', 'body/lines/3/qty')],
  ],
)

for (const file of [binary, { type: 'object' }, {}, { ...string, contentMediaType: 'image/png' }]) {
  uploads(
    `files pass untouched as ${JSON.stringify(file)}`,
    object({ file, files: list(file), docs: list(object({ title: string, file })) }),
    [
      [[['file', BYTES]], { file: BYTES }],
      [[['file', TEXT]], { file: TEXT }],
      [[['file', Buffer.alloc(0)]], { file: Buffer.alloc(0) }],
      [[['files', BYTES]], { files: [BYTES] }],
      [
        [
          ['files[]', BYTES],
          ['files[]', TEXT],
        ],
        { files: [BYTES, TEXT] },
      ],
      [
        [
          ['docs[0].title', ' a '],
          ['docs[0].file', BYTES],
        ],
        { docs: [{ title: 'a', file: BYTES }] },
      ],
      [[['undeclared', BYTES]], { undeclared: BYTES }],
    ],
  )
}

uploads(
  'a file is no text, number or list of bytes',
  object({
    name: string,
    n: integer,
    ns: list(integer),
    to: object({ town: string }, { required: ['town'] }),
    file: binary,
  }),
  [
    ...['name', 'n', 'ns', 'to'].map((name) => [[[name, TEXT]], refused(`body/${name}`)]),
    [
      [
        ['file', BYTES],
        ['file', TEXT],
      ],
      refused('body/file'),
    ],
  ],
)
uploads('a required file', object({ file: binary }, { required: ['file'] }), [
  [fields('a=1'), refused("body must have required property 'file'")],
])

class Claim {}
uploads(
  'a file reaches a class, a renamed field and a converter',
  object({ scan: binary, proof: from('old', binary), size: { ...binary, 'x-convert': 'size' } }, { 'x-type': 'Claim' }),
  [
    [
      [
        ['scan', BYTES],
        ['old', TEXT],
        ['size', BYTES],
      ],
      instance(Claim, { scan: BYTES, size: 7, proof: TEXT }),
    ],
  ],
  { types: { Claim }, converters: [{ name: 'size', convert: (file) => file.length }] },
)

t.test('a part sent as JSON binds', async (t) => {
  const send = await serve(t, { body: object({ meta: object({ on: date, n: integer }) }) }, { plugins })
  const head = 'Content-Disposition: form-data; name="meta"\r\nContent-Type: application/json'
  const payload = `--x\r\n${head}\r\n\r\n{"on":"3/4/2025","n":1}\r\n--x--\r\n`
  const sent = { method: 'POST', headers: { 'content-type': 'multipart/form-data; boundary=x' }, payload }
  check(t, await send(sent), 'body', { meta: { on: new Date('2025-04-03'), n: 1 } })
})

t.test("what the app's onFile makes of a file is the very thing that the handler gets", async (t) => {
  class Stored {
    name = ' scan '
  }
  for (const [value, file] of [
    [new Stored(), object({ name: string })],
    [new Stored(), binary],
    [new File([BYTES], 'scan.bin'), binary],
    [{ name: ' scan ', bytes: BYTES }, { type: 'object' }],
  ]) {
    const onFile = async (part) => {
      await part.toBuffer()
      part.value = value
    }
    const send = await serve(
      t,
      { body: object({ file }) },
      { plugins: [[multipart, { attachFieldsToBody: 'keyValues', onFile }]] },
    )
    t.equal((await send(await upload([['file', BYTES]]))).request?.body.file, value)
  }
})

t.test('a route that streams its upload still binds its query', async (t) => {
  const handler = async (request) =>
    `${request.query.n + 1} ${(await (await request.file()).toBuffer()).toString('hex')}`
  const send = await serve(
    t,
    { querystring: object({ n: integer }) },
    { plugins: [multipart], route: { method: 'POST', handler } },
  )
  t.equal((await send({ ...(await upload([['file', BYTES]])), url: '/?n=1' })).text, `2 ${BYTES.toString('hex')}`)
})

uploads(
  'a file does not stand for a closed object or a map',
  object({
    closed: object({ on: date }, { additionalProperties: false }),
    map: object({}, { additionalProperties: integer }),
  }),
  ['closed', 'map'].map((name) => [[[name, BYTES]], refused(`body/${name}`)]),
)
