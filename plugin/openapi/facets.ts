import type { Library } from '../schema/library.js'
import { type Place, SchemaDocument } from '../schema/place.js'
import { cached } from '../values.js'
import { keywordsAt, membersOf } from './subschemas.js'

export function placeOf(schema: unknown, host?: Place): Place {
  return new SchemaDocument(schema, '', host?.document).root
}

export function targetOf(place: Place, library: Library): Place | undefined {
  const { $ref } = keywordsAt(place)
  return typeof $ref === 'string' ? library.find(place, $ref) : undefined
}

/** These places, and whatever they reach by `$ref` and `allOf`, outermost first. */
export function facetsAt(places: readonly Place[], library: Library): Place[] {
  const facets = new Set<Place>()
  const add = (place: Place | undefined): void => {
    if (!place || facets.has(place)) return
    facets.add(place)
    add(targetOf(place, library))
    membersOf(place, 'allOf').forEach(add)
  }
  places.forEach(add)
  return [...facets]
}

/** The outermost value of a keyword. */
export function keywordIn(facets: readonly Place[], keyword: string): unknown {
  return facets.map((facet: Place): unknown => keywordsAt(facet)[keyword]).find((value) => value !== undefined)
}

export function hasType(facets: readonly Place[], type: string): boolean {
  return [keywordIn(facets, 'type')].flat().includes(type)
}

export function propertiesIn(facets: readonly Place[]): Map<string, Place[]> {
  const properties = new Map<string, Place[]>()
  for (const property of facets.flatMap((facet: Place): Place[] => membersOf(facet, 'properties'))) {
    cached(properties, property.key as string, (): Place[] => []).push(property)
  }
  return properties
}

export function requiredIn(facets: readonly Place[]): Set<string> {
  return new Set(facets.flatMap((facet: Place): string[] => (keywordsAt(facet).required as string[]) ?? []))
}

export function branchesOf(place: Place): Place[] {
  return [...membersOf(place, 'oneOf'), ...membersOf(place, 'anyOf')]
}
