import type { TypeMapping, VariantsMapping } from '../../converters/contract.js'
import { hasVariants } from '../../converters/instances.js'
import type { Place } from '../schema/place.js'
import { type Fields, isObject } from '../values.js'
import { facetsAt, hasType, keywordIn } from './facets.js'
import type { RequestWriter } from './request-writer.js'
import type { MovedField } from './sent-fields.js'
import { ownSchemaOf } from './variants.js'
import { writeMerged } from './write-merged.js'
import { orNull } from './writer.js'

/** A value whose type name has an entry in the `types` option. */
interface MappedValue {
  name: string
  /** The facet that bears the name. */
  host: Place
  facets: Place[]
  movedIn: MovedField[]
  /** The tags that lead to this variant, outermost first. */
  tags?: Tag[]
}

interface Tag {
  key: string
  values: string[]
  /** A fallback takes every tag but these, and none at all. */
  isFallback: boolean
}

export function writeMapped(writer: RequestWriter, mapping: TypeMapping | undefined, value: MappedValue): Fields {
  if (!mapping || !hasVariants(mapping)) return writeConcrete(writer, mapping, value)
  const choice = writeChoice(writer, mapping, value)
  const isNullable = keywordIn(value.facets, 'nullable') === true || hasType(value.facets, 'null')
  const description = keywordIn(value.facets, 'description')
  return { ...(description !== undefined && { description }), ...(isNullable ? orNull(choice) : choice) }
}

function writeChoice(writer: RequestWriter, mapping: VariantsMapping, value: MappedValue): Fields {
  const { discriminator, variants, fallback } = mapping
  const writeVariant = (variant: TypeMapping, label: string, tag: Omit<Tag, 'key'>): Fields => {
    const name = `${value.name}-${label}`
    const tags = [...(value.tags ?? []), ...(typeof discriminator === 'string' ? [{ key: discriminator, ...tag }] : [])]
    const recipe = writer.recipeFor(variant, name, ...value.facets.map((facet: Place) => facet.value), ...value.movedIn)
    const write = (): Fields =>
      hasVariants(variant)
        ? writeChoice(writer, variant, { ...value, name, tags })
        : asVariant(writeConcrete(writer, variant, value), name, tags)
    return writer.components.find(recipe) ?? writer.components.add(recipe, name, write)
  }

  const tagged = Object.entries(variants).map(([tag, variant]): [string, Fields] => [
    tag,
    writeVariant(variant, tag, { values: [tag], isFallback: false }),
  ])
  const branches = tagged.map(([, reference]): Fields => reference)
  if (fallback) branches.push(writeVariant(fallback, 'other', { values: Object.keys(variants), isFallback: true }))
  // OpenAPI cannot say how a function chooses, and without tags the branches may overlap.
  if (typeof discriminator !== 'string') return { anyOf: branches }
  const references = Object.fromEntries(tagged.map(([tag, { $ref }]) => [tag, $ref]))
  return { oneOf: branches, discriminator: { propertyName: discriminator, mapping: references } }
}

function writeConcrete(writer: RequestWriter, mapping: TypeMapping | undefined, value: MappedValue): Fields {
  const facets = facetsAt([...ownSchemaOf(mapping, value.host), ...value.facets], writer.library)
  return writeMerged(writer, facets, value.movedIn)
}

/** Null and the choice itself belong to the union, so a variant leaves them out. */
function asVariant(
  { nullable: _nullable, discriminator: _choice, ...schema }: Fields,
  title: string,
  tags: Tag[],
): Fields {
  const variant: Fields = { ...schema, title }
  if (Array.isArray(schema.type)) variant.type = schema.type.filter((name: unknown): boolean => name !== 'null')
  return tags.reduce(withTag, variant)
}

function withTag(variant: Fields, { key, values, isFallback }: Tag): Fields {
  const properties = (variant.properties ?? {}) as Fields
  const declared = properties[key]
  const { type = 'string', description } = isObject(declared) ? declared : {}
  // The keys of `variants` are text, whatever the tag's type.
  const typed = values.map((value: string): unknown => {
    if (type === 'boolean') return value === 'true'
    return type === 'integer' || type === 'number' ? Number(value) : value
  })
  const allowed = isFallback ? { not: { enum: typed } } : { enum: typed }
  const required = [...new Set([variant.required ?? [], isFallback ? [] : key].flat())]
  return {
    ...variant,
    type: 'object',
    properties: { ...properties, [key]: { type, ...(description !== undefined && { description }), ...allowed } },
    ...(required.length > 0 && { required }),
  }
}
