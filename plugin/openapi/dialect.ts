import { type Fields, isObject } from '../values.js'
import { mapSubschemas } from './subschemas.js'

const FORMAT_OF_ENCODING: Fields = { base64: 'byte', binary: 'binary' }
/** OpenAPI 3.0 has no null type, and `nullable` needs some type beside it. */
const ONLY_NULL: Fields = { type: 'object', nullable: true, enum: [null] }

/**
 * A JSON Schema in the terms of an OpenAPI version. @fastify/swagger does this for a route's schemas, but has already
 * passed the components when a transform adds one.
 */
export function inDialect(schema: unknown, version: string): unknown {
  if (!isObject(schema)) return schema
  const converted = mapSubschemas(schema, (subschema: unknown): unknown => inDialect(subschema, version))
  const { const: constant, 'x-examples': _namedExamples, ...rest } = converted
  const keywords = constant === undefined ? rest : { ...rest, enum: [constant] }
  return version.startsWith('3.0') ? withSingleType(withOlderKeywords(keywords)) : withNullType(keywords)
}

function withOlderKeywords({ examples, patternProperties, contentEncoding, ...keywords }: Fields): Fields {
  const format = FORMAT_OF_ENCODING[String(contentEncoding)]
  if (format) keywords.format = format
  if (Array.isArray(examples) && examples.length > 0) keywords.example = examples[0]
  if (isObject(patternProperties)) keywords.additionalProperties = { anyOf: Object.values(patternProperties) }
  return keywords
}

function withSingleType({ type, ...keywords }: Fields): Fields {
  if (type === undefined) return keywords
  const types: unknown[] = [type].flat()
  const others = types.filter((name: unknown): boolean => name !== 'null')
  if (others.length === 0) return { ...keywords, ...ONLY_NULL }
  if (others.length === 1) return { type: others[0], ...keywords, ...(types.length > 1 && { nullable: true }) }
  const anyOf = types.map((name: unknown): Fields => withSingleType({ type: name }))
  return { ...keywords, allOf: [keywords.allOf ?? [], { anyOf }].flat() }
}

function withNullType({ nullable, ...keywords }: Fields): Fields {
  if (nullable !== true || keywords.type === undefined) return keywords
  return { ...keywords, type: [...new Set([keywords.type, 'null'].flat())] }
}
