import t from 'tap'
import { binds, day, moment, refuses } from './dates-kit.mjs'

t.test('a pattern is the only spelling', async (t) => {
  for (const [pattern, text, ...others] of [
    ['MM/dd/yyyy', '04/03/2025', '4/3/2025', '25/04/2025', '2025-04-03', '04/03/2025 00:00', '04/03/25'],
    ['d.M.yyyy', '3.04.2025', '3x4x2025'],
    ['yyyyMMdd', '20250403', '2025043', '202504031'],
    ['yyyyMMd', '2025043'],
    ['ddMMMyy', '03APR25', '03APRIL25', '03APR2025'],
    ['EEEE d MMMM yyyy', 'thursday 3\u00a0April 2025', 'Friday 3 April 2025', 'Thu 3 Apr 2025'],
    ["EEE, 'day' d 'o''' M''yyyy", "Thurs, Day 3 o' 4'2025"],
    ['(d+)|[M]*\\yyyy$`', '(3+)|[4]*\\2025$`', '3'],
    ['yyyy年M月d日', '2025年4月3日'],
    ['dd/MM/yyyy HH:mm', '03/04/2025 00:00', '03/04/2025 14:30', '03/04/2025'],
  ]) {
    const clean = day({ pattern, twoDigitYearMax: 2049, order: 'iso' })
    binds(t, clean, '2025-04-03', [text])
    refuses(t, clean, `written as ${pattern}, such as`, others)
  }
})

t.test('times', async (t) => {
  for (const [time, text, expected, ...others] of [
    ['HH:mm', '14:30', '13:30:00.000', '24:00', '4:30'],
    ['H:m:s', '9:5:7', '08:05:07.000'],
    ['hh:mm a', '02:30\u202fPM', '13:30:00.000', '13:30 pm', '02:30'],
    ['ha', '12pm', '11:00:00.000'],
    ['HHmmssSS', '14301525', '13:30:15.250', '1430152', '143015255'],
    ['HH:mm:ss.SSSSSS', '14:30:15.123999', '13:30:15.123'],
    ['HH:mmX', '14:30+02', '12:30:00.000', '14:30+02:00', '14:30+25', '14:30+021', '14:30'],
    ['HH:mmX', '14:30-0230', '17:00:00.000'],
    ['HH:mmXX', '14:30z', '14:30:00.000', '14:30+02'],
    ['HH:mm XXX', '14:30  02:00', '12:30:00.000', '14:30 +0200', '14:30 02:00'],
  ]) {
    const clean = moment({ pattern: `yyyy-MM-dd'T'${time}` })
    const onJuly3 = (time) => `2025-07-03T${time}`
    binds(t, clean, onJuly3(`${expected}Z`), [onJuly3(text)])
    refuses(t, clean, /written as/, others.map(onJuly3))
  }
  binds(t, moment({ pattern: 'yyyyMMdd' }), '2025-07-02T23:00:00.000Z', ['20250703'])
})

t.test('the example in a message binds', async (t) => {
  for (const pattern of ['d.M.yyyy', 'EEE d MMM yy h:mm a X', 'EEEE dd MMMM yyyy HH:mm:ss.SSSXXX']) {
    for (const twoDigitYearMax of [1999, 2049, 2200]) {
      for (const clean of [day({ pattern, twoDigitYearMax }), moment({ pattern, twoDigitYearMax })]) {
        const example = clean('').refused.split('such as ')[1]
        t.type(clean(example), 'string', example)
      }
    }
  }
})

t.test('a bad pattern says the fix', async (t) => {
  for (const [pattern, message] of [
    ['DD/MM/YYYY', /unknown token DD: use d dd/],
    ['yyyy-MM-ddTHH', /unknown token T.*quotes/],
    ['', /no year: add yyyy/],
    ['dd/mm/yyyy', /no month.*m is the minute/],
    ['MM/yyyy', /no day/],
    ['dMyyyy', /ambiguous.*write dd/],
    ["yyyy-M'0'd", /ambiguous.*write MM/],
    ['dd/MM/yy', /twoDigitYearMax/],
    ['dd/MM/yyyy HH:MM', /month twice/],
    ['dd/MM/yyyy hh:mm', /12-hour/],
    ['dd/MM/yyyy HH:mm a', /12-hour/],
    ['dd/MM/yyyy mm', /minute but no hour/],
    ["dd/MM/yyyy 'at", /not closed/],
    [7, /must be a string/],
  ]) {
    t.throws(() => day({ pattern }), message, String(pattern))
  }
})
