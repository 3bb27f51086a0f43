import type { Bound } from 'fastify-binding'
import type { Bank, Card, Money, Options, Postcode, Voucher } from './fixtures.js'
import { same } from './same.js'

type Named<Name> = { type: 'object'; 'x-type': Name }

same<Bound<Named<'Card'>, Options>, Card>()
same<Bound<Named<'Bank'>, Options>, Bank>()
same<Bound<Named<'Money'>, Options>, Money>()
same<Bound<{ type: 'string'; 'x-type': 'Postcode' }, Options>, Postcode>()
same<Bound<Named<'Payment'>, Options>, Card | Bank>()
same<Bound<Named<'Tender'>, Options>, Card | Bank | Voucher>()
same<Bound<Named<'Payment'> & { nullable: true }, Options>, Card | Bank | null>()
same<Bound<{ type: 'array'; items: { 'x-type': 'Card' } }, Options>, Card[]>()
same<Bound<Named<'MappedByTheRoute'>, Options>, unknown>()

// `x-type`, else `$id`, else the definition's key
same<Bound<Named<'Bank'> & { $id: 'Card' }, Options>, Bank>()
same<Bound<{ $id: 'Card'; type: 'object' }, Options>, Card>()
same<Bound<{ $ref: '#/$defs/Card'; $defs: { Card: { type: 'object' } } }, Options>, Card>()
same<
  Bound<{ $ref: '#/components/schemas/Card'; components: { schemas: { Card: { type: 'object' } } } }, Options>,
  Card
>()
same<Bound<{ $id: 'Unmapped'; type: 'string' }, Options>, string>()

// A converter comes before the mapping
same<Bound<{ type: 'string'; format: 'pounds'; 'x-type': 'Postcode' }, Options>, number>()

// The most derived name wins, and a parent's discriminator chooses among its children
type Family<Root> = {
  $ref: Root
  definitions: {
    Money: {
      type: 'object'
      discriminator: { propertyName: 'kind'; mapping: { card: '#/definitions/Card'; bank: 'Bank' } }
    }
    Card: { allOf: [{ $ref: '#/definitions/Money' }] }
    Bank: { allOf: [{ $ref: '#/definitions/Money' }] }
  }
}
same<Bound<Family<'#/definitions/Card'>, Options>, Card>()
type BaseFirst = { allOf: [{ $ref: '#/definitions/Money' }, { $ref: '#/definitions/Card' }] }
same<Bound<Omit<Family<never>, '$ref'> & BaseFirst, Options>, Card>()
same<Bound<Family<'#/definitions/Money'>, Options>, Card | Bank>()
same<Bound<{ anyOf: [Named<'Card'>, Named<'Bank'>, { type: 'null' }] }, Options>, Card | Bank | null>()

// A variant with no class is a plain object with its own fields added
type Fields = { properties: { on: { type: 'string'; format: 'date' } }; required: ['on'] }
same<
  Bound<
    Named<'Event'> & { unevaluatedProperties: false; properties: { kind: { type: 'string' } } },
    { types: { Event: { discriminator: 'kind'; variants: { dated: { schema: Fields } } } } }
  >,
  { on: Date; kind?: string }
>()
