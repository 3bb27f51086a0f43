import type { AjvSetup } from '../schema/ajv-setup.js'
import type { Schema } from '../schema/graph.js'
import { compilePattern } from './checks.js'
import { keyIn, type Site } from './site.js'

interface FacetRules {
  readonly properties: ReadonlyMap<string, Schema>
  readonly patterns: readonly { test(key: string): boolean; schema: Schema }[]
  readonly rest: Schema | undefined
  readonly hasDiscriminator: boolean
}

/** What the schemas of an object say about one key. */
export interface KeyRule {
  readonly schemas: Schema[]
  /** A closed schema does not list it. */
  readonly isForbidden: boolean
  /** `properties` or `patternProperties` lists it. */
  readonly isListed: boolean
}

const IN_PLACE_CHOICES = (facet: Schema): boolean =>
  facet.lists.has('anyOf') || facet.lists.has('oneOf') || facet.single.has('if') || facet.maps.has('dependentSchemas')

/** The schemas of `unevaluated…` that surely apply to whatever no other keyword lists. Ajv still judges them. */
export function unevaluatedSchemas(site: Site, keyword: 'unevaluatedProperties' | 'unevaluatedItems'): Schema[] {
  const schemas = site.facets.flatMap(({ single }: Schema) => single.get(keyword) ?? [])
  const isInDoubt = site.facets.some(
    (facet: Schema): boolean => IN_PLACE_CHOICES(facet) || facet.single.has('contains'),
  )
  return isInDoubt ? [] : schemas.filter(({ place }: Schema): boolean => place.value !== false).slice(-1)
}

/** Applies `properties`, `patternProperties` and `additionalProperties` across all the schemas of one object. */
export class ObjectRules {
  private readonly facets: readonly FacetRules[]
  private readonly unevaluated: Schema[]
  /** Keys that a variant adds to its abstract type, which that type cannot forbid. */
  private readonly added: ReadonlySet<string>
  private readonly shared: ReadonlySet<FacetRules>
  /** The schemas are a type and its bases, so each one's `additionalProperties: false` allows the others' fields. */
  private readonly isLineage: boolean

  constructor(site: Site, setup: AjvSetup, closesAll: boolean) {
    this.facets = site.facets.map((facet: Schema): FacetRules => {
      const listed = [...(facet.maps.get('properties') ?? [])]
      const rest = facet.single.get('additionalProperties')
      const isClosed = closesAll && (rest !== undefined || facet.maps.has('properties'))
      return {
        properties: new Map(listed.map(([name, schema]) => [keyIn(site, name), schema])),
        patterns: [...(facet.maps.get('patternProperties') ?? [])].map(([pattern, schema]) => {
          const expression = compilePattern(pattern, facet, setup)
          return { test: (key: string): boolean => expression.test(key), schema }
        }),
        rest: isClosed ? ({ place: { value: false } } as Schema) : rest,
        hasDiscriminator: facet.keywords.discriminator !== undefined,
      }
    })
    const closed = this.facets.filter(({ rest }: FacetRules): boolean => rest?.place.value === false)
    const allowsNoField =
      closed.length > 1 && !this.names().some((name) => closed.every(({ properties }) => properties.has(name)))
    this.isLineage =
      allowsNoField || site.mapping !== undefined || this.facets.some(({ hasDiscriminator }) => hasDiscriminator)
    this.unevaluated = unevaluatedSchemas(site, 'unevaluatedProperties')
    this.shared = new Set(this.facets.filter((_, index) => site.additions.includes(site.facets[index] as Schema)))
    this.added = new Set([...site.tags.keys(), ...[...this.shared].flatMap(({ properties }) => [...properties.keys()])])
  }

  /** The names under `properties`, those of base types first. */
  names(): string[] {
    return this.facets.toReversed().flatMap(({ properties }: FacetRules): string[] => [...properties.keys()])
  }

  patterns(): FacetRules['patterns'] {
    return this.facets.flatMap(({ patterns }: FacetRules) => patterns)
  }

  /** With no key, the rule for keys that nothing lists. */
  ruleFor(key?: string): KeyRule {
    const listings = this.facets.map(({ properties, patterns }: FacetRules): Schema[] => {
      if (key === undefined) return []
      const matching = patterns.filter(({ test }): boolean => test(key)).map(({ schema }): Schema => schema)
      return properties.has(key) ? [properties.get(key) as Schema, ...matching] : matching
    })
    const schemas = listings.flat()
    const isListed = schemas.length > 0
    const isInherited =
      this.isLineage &&
      this.facets.some(
        ({ rest, hasDiscriminator }, index) =>
          listings[index]?.length && (hasDiscriminator || rest?.place.value === false),
      )
    let isForbidden = false
    for (const [index, facet] of this.facets.entries()) {
      const isExempt = key !== undefined && (this.added.has(key) || (isListed && this.shared.has(facet)))
      if (!facet.rest || listings[index]?.length || isExempt) continue
      if (facet.rest.place.value === false) isForbidden ||= !isInherited && !(isListed && facet.hasDiscriminator)
      else schemas.push(facet.rest)
    }
    return { schemas: schemas.length > 0 ? schemas : this.unevaluated, isForbidden, isListed }
  }
}
