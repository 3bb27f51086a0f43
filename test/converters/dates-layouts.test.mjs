import { isDeepStrictEqual } from 'node:util'
import t from 'tap'
import { readCommonLayout } from '../../dist/converters/dates/common-layouts.js'
import { scanSpelling } from '../../dist/converters/dates/spellings.js'

const RFC_3339 = /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d))?$/
const COMMON = [
  '03/04/2025',
  '3/4/2025',
  '3/12/9999',
  '13/4/2025 09:05',
  '03/04/2025 14:30',
  '2025-04-03',
  '2025-04-03T14:30:15Z',
  '2025-04-03T14:30:15.1Z',
  '2025-04-03T14:30:15-05:30',
  '2025-04-03T14:30:15.1234+01:00',
]

/** Every text that is one cut, insertion or replacement away. */
function* neighboursOf(text) {
  for (let index = 0; index <= text.length; index++) {
    yield text.slice(0, index)
    for (const put of ['', ...'09 ,.:/-+TtZzx']) {
      for (const cut of [0, 1]) yield text.slice(0, index) + put + text.slice(index + cut)
    }
  }
}

t.test('the common layouts read what the full grammar reads', async (t) => {
  for (const common of COMMON) {
    t.ok(readCommonLayout(common, 'dmy'), common)
    const wrong = []
    for (const text of neighboursOf(common)) {
      const isRfc3339 = RFC_3339.test(text)
      for (const order of ['dmy', 'mdy', 'iso']) {
        const written = readCommonLayout(text, order)
        if (written === undefined && !isRfc3339) continue
        if (!isDeepStrictEqual(written, { ...scanSpelling(text, order), isRfc3339 })) wrong.push(text)
      }
    }
    t.same(wrong, [])
  }
})
