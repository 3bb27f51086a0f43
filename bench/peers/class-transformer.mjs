import 'reflect-metadata'
import { plainToInstance, Transform, Type } from 'class-transformer'
import {
  Equals,
  IsArray,
  IsBoolean,
  IsDate,
  IsInt,
  IsNumber,
  IsObject,
  IsOptional,
  IsString,
  Length,
  Max,
  Min,
  ValidateNested,
  validateSync,
} from 'class-validator'
import { BankPayment, CardPayment } from '../workloads/order-model.mjs'
import { readUkDate } from './conversions.mjs'

class Line {}
class Order {}

/** Does what TypeScript's decorator syntax compiles to. */
function decorate(target, fields) {
  for (const [key, decorators] of Object.entries(fields)) Reflect.decorate(decorators, target.prototype, key)
}

const transformText = (convert) => Transform(({ value }) => (typeof value === 'string' ? convert(value) : value))
const text = [transformText((sent) => sent.trim()), IsString()]
const name = [...text, Length(1, 60)]
const subTypes = [
  { name: 'card', value: CardPayment },
  { name: 'bank', value: BankPayment },
]

decorate(CardPayment, { kind: [Equals('card')], holder: name, last4: text })
decorate(BankPayment, { kind: [Equals('bank')], sortCode: text, account: text })
decorate(Line, { sku: text, quantity: [IsInt(), Min(1), Max(999)], price: [IsNumber(), Min(0)] })
decorate(Order, {
  id: [IsInt(), Min(1)],
  firstName: name,
  lastName: name,
  placed: [transformText(readUkDate), IsDate()],
  gift: [IsBoolean()],
  payment: [
    Type(() => Object, { discriminator: { property: 'kind', subTypes }, keepDiscriminatorProperty: true }),
    IsObject(),
    ValidateNested(),
  ],
  lines: [Type(() => Line), IsArray(), ValidateNested({ each: true })],
  note: [...text, IsOptional()],
})

export function parse(bytes) {
  return plainToInstance(Order, JSON.parse(bytes.toString())).map((order) => {
    const faults = validateSync(order, { stopAtFirstError: true })
    if (faults.length > 0) throw new Error(faults.join(''))
    // Orders and lines are plain objects in the model. The copy is a tiny part of this peer's time.
    return { ...order, lines: order.lines.map((line) => ({ ...line })) }
  })
}
