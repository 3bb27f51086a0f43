import { createRandom, times } from '../support/random.mjs'

/** How many orders make a body of about each size. */
export const orderCounts = { '300 B': 1, '9 KB': 30, '900 KB': 3000 }

const asciiNames = {
  first: ['Amelia', 'Oliver', 'Isla', 'Muhammad', 'Jo', 'Christopher', 'Priya', 'Tom', 'Mary Anne', 'Kwame', 'Niamh'],
  last: ['Jones', 'Patel', "O'Connor", 'Smith', 'Featherstonehaugh', 'Li', 'MacDonald', 'Okafor', 'Lloyd-Hughes'],
}

export const nonAsciiNames = {
  first: ['Zoë', 'Siân', 'José', 'Małgorzata', 'Søren', 'Αλέξης', 'Дмитрий', '美咲', 'Çağla', 'فاطمة'],
  last: ['Müller', 'Ó Súilleabháin', 'Nguyễn', 'Dvořák', 'Παππάς', 'Иванова', '山田', 'Þórsson', 'Muñoz'],
}

const sentences = [
  'Please leave the parcel with the neighbour at number twelve if nobody answers the door.',
  'The card should read "Many happy returns" and nothing else.\n',
  'Our reference is in the folder accounts\\orders\\spring, should you need it.',
  'Opening hours:\n\tMonday to Friday, nine to five\n\tSaturday, ten to one\n',
  'The last delivery came with a dented lid, so some more padding would be welcome.',
  'Ring the bell marked "Workshop" and wait, as it takes a while to get downstairs.\r\n',
]

export function longEscapedText(random) {
  return times(random.integer(8, 16), () => random.pick(sentences)).join(' ')
}

function padded(random, text) {
  return ' '.repeat(random.integer(1, 2)) + text + ' '.repeat(random.integer(0, 3))
}

function ukDate(random) {
  const twoDigits = (max) => String(random.integer(1, max)).padStart(2, '0')
  return `${twoDigits(28)}/${twoDigits(12)}/${random.integer(2015, 2030)}`
}

function createPayment(random, holder) {
  return random.boolean()
    ? { kind: 'card', holder: padded(random, holder), last4: random.digits(4) }
    : { kind: 'bank', sortCode: times(3, () => random.digits(2)).join('-'), account: random.digits(8) }
}

function createLine(random) {
  return {
    sku: `${random.pick(['BK', 'TOY', 'HOME', 'GDN'])}-${random.digits(5)}`,
    quantity: random.integer(1, 24),
    price: random.integer(50, 25000) / 100,
  }
}

export function createOrders(count, seed, names = asciiNames) {
  const random = createRandom(seed)
  return times(count, () => {
    const firstName = random.pick(names.first)
    const lastName = random.pick(names.last)
    return {
      id: random.integer(1000, 9_999_999),
      firstName: padded(random, firstName),
      lastName: padded(random, lastName),
      placed: ukDate(random),
      gift: random.boolean(),
      payment: createPayment(random, `${firstName[0]} ${lastName}`),
      lines: times(3, () => createLine(random)),
    }
  })
}
