import t from 'tap'
import { fuzz, TARGETS } from './campaign.mjs'

const TOTAL = 10_000

for (const [name, [, share]] of Object.entries(TARGETS)) {
  t.test(name, async (t) => {
    const outcomes = await fuzz(name, Number(process.env.SEED ?? 20250403), TOTAL)
    for (const outcome of ['bound', 'refused'])
      t.ok(outcomes[outcome] > (TOTAL * share) / 5, `over a fifth of the inputs are ${outcome}`, { outcomes })
  })
}
