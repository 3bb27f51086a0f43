import Type from 'typebox'
import { Compile } from 'typebox/compile'
import { Settings } from 'typebox/system'
import { DecodeUnsafe } from 'typebox/value'
import { readUkDate, toBankPayment, toCardPayment } from './conversions.mjs'

// The variants cannot overlap, and sorting them would copy the schema on every call.
Settings.Set({ unionPrioritySort: false })

function toDate(sent) {
  const date = readUkDate(sent)
  if (date === undefined) throw new Error('must be a UK date')
  return date
}

// Checks come before codecs, so the length after trimming is the codec's to check.
function toName(sent) {
  const trimmed = sent.trim()
  if (trimmed.length < 1 || trimmed.length > 60) throw new Error('must have 1 to 60 characters')
  return trimmed
}

const text = Type.Decode(Type.String(), (sent) => sent.trim())
const name = Type.Decode(Type.String(), toName)

const orders = Type.Array(
  Type.Object({
    id: Type.Integer({ minimum: 1 }),
    firstName: name,
    lastName: name,
    placed: Type.Decode(Type.String(), toDate),
    gift: Type.Boolean(),
    payment: Type.Union([
      Type.Decode(Type.Object({ kind: Type.Literal('card'), holder: name, last4: text }), toCardPayment),
      Type.Decode(Type.Object({ kind: Type.Literal('bank'), sortCode: text, account: text }), toBankPayment),
    ]),
    lines: Type.Array(
      Type.Object({
        sku: text,
        quantity: Type.Integer({ minimum: 1, maximum: 999 }),
        price: Type.Number({ minimum: 0 }),
      }),
    ),
    note: Type.Optional(text),
  }),
)

const validator = Compile(orders)

// The compiled check and then the codecs alone: `validator.Decode` also clones, converts and cleans, far more slowly.
export const parse = (bytes) => DecodeUnsafe({}, orders, validator.Parse(JSON.parse(bytes.toString())))
