import type { ConcreteMapping, Converter, TypeMapping } from '../../converters/contract.js'
import {
  asConcrete,
  buildsItself,
  type Constructor,
  classConverter,
  factoryConverter,
  hasVariants,
} from '../../converters/instances.js'
import { quoted, SetupError } from '../errors.js'
import { facetsOf, type Schema, typeNameOf } from '../schema/graph.js'
import { NULL, OBJECT } from './kinds.js'
import type { PlanNode, Property } from './node.js'
import type { Planner } from './planner.js'
import { convertsOff, narrowSite, pathOf, type Site } from './site.js'

export interface MappedType {
  readonly name: string
  readonly mapping: TypeMapping
}

export function variantsChoice(name: string): string {
  return `variants of ${name}`
}

/** The most derived of the site's type names that `types` maps. */
export function mappedTypeOf(planner: Planner, site: Site): MappedType | undefined {
  const { types } = planner.settings
  const mapped = site.facets.filter((facet: Schema): boolean => {
    const name = typeNameOf(facet)
    if (name === undefined) return false
    if (types.has(name)) planner.usedTypes.add(name)
    else if (facet.keywords['x-type'] !== undefined) {
      throw new SetupError(
        facet.place.path,
        `unknown x-type "${name}". Add it to the "types" option, which has ${quoted(types.keys())}`,
      )
    }
    return types.has(name) && !site.settled.includes(variantsChoice(name))
  })
  const isExtended = (base: Schema): boolean =>
    mapped.some((other) => other !== base && facetsOf([other]).includes(base))
  const facet = mapped.find((each: Schema): boolean => !isExtended(each)) ?? mapped[0]
  if (!facet || convertsOff(site)) return undefined
  const name = typeNameOf(facet) as string
  return { name, mapping: types.get(name) as TypeMapping }
}

/** The site with this mapping decided, and the fields of the mapping's `schema` added. */
export function applyMapping(planner: Planner, site: Site, choice: string, mapping: TypeMapping, width = 1): Site {
  if (hasVariants(mapping)) return { ...narrowSite(site, choice, [], width), mapping }
  const { schema, class: type, create } = asConcrete(mapping)
  const added = schema ? [planner.graph.loadDocument(schema, `(${choice})`, site.facets[0])] : []
  return {
    ...narrowSite(site, choice, added, width),
    mapping: (type ?? create) ? mapping : undefined,
    additions: [...site.additions, ...facetsOf(added).filter((facet: Schema): boolean => !site.facets.includes(facet))],
  }
}

/** The class that is built with `new`, unless the mapping builds the instance in its own way. */
export function constructorOf({ class: type, create }: ConcreteMapping): Constructor | undefined {
  return create || buildsItself(type) ? undefined : (type as Constructor | undefined)
}

/** Call once the node's properties are planned. */
export function planInstance(node: PlanNode, site: Site, mapping: ConcreteMapping): Converter {
  const type = constructorOf(mapping)
  if (!type) return factoryConverter(mapping)
  const isOnlyNode = site.width === 1
  if (isOnlyNode && node.kinds !== NULL && (node.kinds & OBJECT) === 0) {
    throw new SetupError(
      pathOf(site),
      'a class for a value that is no object needs "static convert", or a "create" in its mapping',
    )
  }
  const kept = node.object?.properties.filter(({ isKept }: Property): boolean => isKept) ?? []
  const names = kept.map(({ name }: Property): string => name)
  const takesPatterns = site.facets.some(({ maps }: Schema): boolean => maps.has('patternProperties'))
  if (!takesPatterns) node.instance = type
  return classConverter(type, names, takesPatterns)
}
