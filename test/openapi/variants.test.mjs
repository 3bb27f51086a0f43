import { integer, list, object, testDocument, text } from './documents.mjs'

class Card {}
class Bank {}
class Other {}

const payment = { $id: 'Payment', ...object({ kind: text(), ref: { type: ['string', 'null'] } }, ['kind']) }
const bank = { $id: 'Bank', ...object({ sortCode: text({ 'x-from': 'sort_code' }) }, ['sortCode']) }
const variants = {
  card: { class: Card, schema: object({ last4: text({ examples: ['1234'] }), scheme: { const: 'visa' } }, ['last4']) },
  bank: { class: Bank, schema: { $ref: 'Bank#' } },
}
const types = { Payment: { discriminator: 'kind', variants } }
const routes = [{ schema: { body: { $ref: 'Payment#' } } }]

testDocument(
  'variants are a oneOf with a discriminator',
  { shared: [payment, bank], options: { types }, routes },
  (t, { body, follow, choices, allows }) => {
    const union = follow(body())
    t.equal(union.discriminator.propertyName, 'kind')
    t.strictSame(
      union.oneOf.map(({ $ref }) => $ref),
      Object.values(union.discriminator.mapping),
    )
    t.strictSame(choices(union).card.properties.kind, text({ enum: ['card'] }))
    t.strictSame(choices(union).bank.required, ['sort_code', 'kind'])
    t.ok(allows({ kind: 'card', last4: '1234', ref: null }))
    t.ok(allows({ kind: 'bank', sort_code: '1' }))
    t.notOk(allows({ kind: 'bank', last4: '1234' }))
    t.notOk(allows({ kind: 'cash' }))
  },
)

testDocument(
  'an x-type in several places shares its variants, and stays nullable',
  {
    shared: [bank],
    options: { types },
    routes: [
      {
        schema: {
          body: object({
            all: list(object({ kind: text() }, undefined, { 'x-type': 'Payment' })),
            last: object({ kind: text() }, undefined, { 'x-type': 'Payment', nullable: true }),
            raw: object({ kind: text() }, undefined, { 'x-type': 'Payment', 'x-convert': false }),
          }),
        },
      },
    ],
  },
  (t, { allows, document }) => {
    t.strictSame(Object.keys(document.components.schemas), ['def-0', 'Payment-card', 'Payment-bank'])
    t.ok(allows({ all: [{ kind: 'card', last4: '1' }], last: null, raw: { kind: 'cash' } }))
    t.notOk(allows({ all: [null] }))
    t.notOk(allows({ last: { kind: 'card' } }))
  },
)

testDocument(
  'a route has its own variants, here nested and with a fallback',
  {
    shared: [payment, bank],
    options: { types },
    routes: [
      ...routes,
      {
        url: '/wider',
        schema: { body: { $ref: 'Payment#' } },
        config: {
          binding: {
            types: {
              Payment: {
                discriminator: 'kind',
                variants: { plastic: { discriminator: 'by', variants } },
                fallback: Other,
              },
            },
          },
        },
      },
    ],
  },
  (t, { allows }) => {
    t.notOk(allows({ kind: 'cash' }))
    t.ok(allows({ kind: 'cash' }, '/wider'))
    t.ok(allows({ kind: 'plastic', by: 'card', last4: '1' }, '/wider'))
    t.notOk(allows({ kind: 'plastic', by: 'card' }, '/wider'))
  },
)

testDocument(
  'variants that a function chooses are an anyOf',
  {
    shared: [payment, bank],
    options: { types: { Payment: { discriminator: (value) => ('last4' in value ? 'card' : 'bank'), variants } } },
    routes,
  },
  (t, { body, follow, allows }) => {
    t.strictSame(Object.keys(follow(body())), ['anyOf'])
    t.ok(allows({ kind: 'any', last4: '1' }))
    t.notOk(allows({ kind: 'any' }))
  },
)

testDocument(
  'a variant may hold its abstract type',
  {
    shared: [{ $id: 'Term', ...object({ op: text() }) }],
    options: {
      types: {
        Term: {
          discriminator: 'op',
          variants: {
            not: { class: Other, schema: object({ of: { $ref: 'Term#' } }, ['of']) },
            value: { class: Other, schema: object({ is: integer() }, ['is']) },
          },
        },
      },
    },
    routes: [{ schema: { body: { $ref: 'Term#' } } }],
  },
  (t, { allows }) => {
    t.ok(allows({ op: 'not', of: { op: 'not', of: { op: 'value', is: 1 } } }))
    t.notOk(allows({ op: 'not', of: { op: 'not', of: { op: 'value' } } }))
  },
)

testDocument(
  "a class's own schema adds its fields",
  {
    options: { types: { Card: variants.card } },
    routes: [{ schema: { body: object({ name: text() }, undefined, { 'x-type': 'Card' }) } }],
  },
  (t, { body }) => {
    t.strictSame(Object.keys(body().properties), ['last4', 'scheme', 'name'])
  },
)

testDocument(
  "variants take their fields from the schema's own discriminator",
  {
    shared: [
      { $id: 'ByCard', ...object({ last4: text() }, ['last4']) },
      { $id: 'ByCash', ...object({ till: text() }) },
      {
        $id: 'Payment',
        oneOf: [{ $ref: 'ByCard#' }, { $ref: 'ByCash#' }],
        discriminator: { propertyName: 'kind', mapping: { card: 'ByCard#', cash: 'ByCash#' } },
      },
    ],
    options: { types: { Payment: { discriminator: 'kind', variants: { card: Card } } } },
    routes,
  },
  (t, { allows }) => {
    t.ok(allows({ kind: 'card', last4: '1' }))
    t.ok(allows({ kind: 'cash' }))
    t.notOk(allows({ kind: 'card', till: '1' }))
  },
)

testDocument(
  'a concrete type that extends the abstract one is no union',
  {
    shared: [payment, bank, { $id: 'Card', allOf: [{ $ref: 'Payment#' }, object({ last4: text() })] }],
    options: { types: { ...types, Card } },
    routes: [{ schema: { body: { allOf: [{ $ref: 'Payment#' }, { $ref: 'Card#' }] } } }],
  },
  (t, { body }) => {
    t.strictSame(Object.keys(body().properties), ['kind', 'ref', 'last4'])
  },
)
