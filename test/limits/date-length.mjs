import t from 'tap'
import { field, object, passes, refusedBy, serve, WAYS } from './kit.mjs'

const schema = object({
  day: { type: 'string', format: 'date' },
  moment: { type: 'string', format: 'date-time' },
  patterned: { type: 'string', format: 'date', 'x-date-format': 'd MMMM yyyy' },
  boxed: { type: 'string', format: 'date', 'x-from': { day: 'd', month: 'm', year: 'y' } },
})
const spaced = (length) => `3${' '.repeat(length - 11)}April 2025`
const precise = (length) => `2025-04-03T10:00:00.${'0'.repeat(length - 21)}Z`

for (const way of WAYS) {
  t.test(`date length, ${way}`, async (t) => {
    const send = await serve(t, way, schema)
    const bound = async (name, text) => (await send(field(way, name, text))).model?.[name]?.toISOString()
    t.equal(await bound('day', spaced(100)), '2025-04-03T00:00:00.000Z', 'a day of 100 characters')
    t.equal(await bound('moment', precise(100)), '2025-04-03T10:00:00.000Z', 'an ISO time of 100 characters')
    const tooLong = { '101 characters': spaced(101), '101 of ISO': precise(101), 'a megabyte': precise(1_048_000) }
    for (const [what, text] of Object.entries(tooLong)) {
      for (const name of ['day', 'moment', 'patterned'])
        refusedBy(t, await send(field(way, name, text)), 'dateLength', `${name}: ${what}`)
    }
    const padding = ' '.repeat(50_000)
    t.equal(
      await bound('day', `${padding}3/4/2025${padding}`),
      '2025-04-03T00:00:00.000Z',
      'what is trimmed is not counted',
    )
    t.equal((await send(field(way, 'd', '3'.repeat(1_048_000)))).status, 400, 'a megabyte in one box')
  })

  t.test(`date length, ${way}: limits.dateLength moves the limit`, async (t) => {
    const send = await serve(t, way, schema, { limits: { dateLength: 20 } })
    passes(t, await send(field(way, 'moment', '2025-04-03T10:00:00Z')), '20 characters')
    refusedBy(t, await send(field(way, 'moment', precise(24))), 'dateLength', '24 characters')
  })
}
