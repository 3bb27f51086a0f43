import type { Bound } from 'fastify-binding'
import type { Card, Options } from './fixtures.js'
import { same } from './same.js'

const stay = {
  $id: 'Stay',
  type: 'object',
  additionalProperties: false,
  required: ['from'],
  properties: { from: { $ref: '#/definitions/Day' }, nights: { type: 'integer' } },
  definitions: { Day: { type: 'string', format: 'date' } },
} as const

const tree = {
  $id: 'https://example.com/Tree',
  type: 'object',
  additionalProperties: false,
  properties: { on: { $ref: 'Stay#/definitions/Day' }, children: { type: 'array', items: { $ref: '#' } } },
} as const

type Ping = { $id: 'Ping'; type: 'array'; items: { $ref: 'Pong#' } }
type Pong = { $id: 'Pong'; anyOf: [{ $ref: 'Ping#' }, { $ref: 'Pong#' }] }
type Shared = Options & { schemas: readonly [typeof stay, typeof tree, Ping, Pong, { $id: 'Card'; type: 'object' }] }

same<Bound<{ $ref: 'Stay#' }, Shared>, { from: Date; nights?: number }>()
same<Bound<{ $ref: 'Stay' }, Shared>, { from: Date; nights?: number }>()
same<Bound<{ $ref: 'Stay#/properties/from' }, Shared>, Date>()
same<Bound<{ $ref: 'Card#' }, Shared>, Card>()
same<Bound<{ $ref: 'Missing#' }, Shared>, unknown>()
same<Bound<{ $ref: 'Stay#/properties/missing' }, Shared>, unknown>()

// Keywords work beside `$ref`
same<Bound<{ $ref: 'Stay#/properties/nights'; 'x-convert': 'bigint' }, Shared>, bigint>()
same<Bound<{ $ref: 'Card#'; nullable: true }, Shared>, Card | null>()

// Recursion ends in `unknown`
same<Bound<typeof tree, Shared>, { on?: Date; children?: unknown[] }>()
same<Bound<{ $ref: 'Tree#' }, Shared>, { on?: Date; children?: unknown[] }>()
same<Bound<{ $ref: 'Ping#' }, Shared>, unknown[]>()
