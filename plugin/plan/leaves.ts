import type { ConcreteMapping } from '../../converters/contract.js'
import { asConcrete, buildsItself, hasVariants } from '../../converters/instances.js'
import { INTEGER_FORMATS } from '../schema/arithmetic.js'
import { keywordOf, type Schema } from '../schema/graph.js'
import { planArray } from './arrays.js'
import { type Chain, checkFormat } from './chain.js'
import { addChecks } from './checks.js'
import { judgesOf } from './judges.js'
import { ANY, declaredKinds, FRACTION, type Kinds, kindOf, OBJECT, STRING, typeNames } from './kinds.js'
import { constructorOf, planInstance } from './mappings.js'
import type { Complaint, PlanNode } from './node.js'
import { planObject } from './objects.js'
import type { Planner } from './planner.js'
import { presenceCheck } from './presence.js'
import type { Settings } from './settings.js'
import { keyIn, type Site } from './site.js'
import { foldedSpellings } from './spellings.js'

/** With the zeros that its exponent stands for, written in a usual length. */
const DIGITS_OF_ANY_DOUBLE = 400

export function typeComplaint(type: unknown, schemaPath: string): Complaint {
  return { keyword: 'type', schemaPath: `${schemaPath}/type`, params: { type }, message: `must be ${type}` }
}

export function planKinds(node: PlanNode, { facets }: Site): void {
  const never = facets.find(({ place }: Schema): boolean => place.value === false)
  node.kinds = facets.reduce((kinds: Kinds, facet: Schema): Kinds => kinds & declaredKinds(facet), never ? 0 : ANY)
  if (node.kinds === 0) {
    const schemaPath = never?.place.path ?? node.schemaPath
    node.wrongKind = { keyword: 'false schema', schemaPath, params: {}, message: 'must NOT be present' }
  } else if (node.kinds !== ANY) {
    const facet = facets.find((each: Schema): boolean => declaredKinds(each) === node.kinds)
    node.wrongKind = typeComplaint(
      facet?.keywords.type ?? typeNames(node.kinds).join(),
      facet?.place.path ?? node.schemaPath,
    )
  }
}

function planChecks(planner: Planner, node: PlanNode, site: Site): void {
  const { setup } = planner.graph
  const format = keywordOf(site.facets, 'format')
  if (setup.isStrict && setup.options.validateFormats !== false) checkFormat(site, planner.settings, setup.ajv.formats)
  for (const facet of site.facets) addChecks(node, facet, setup, (name: string): string => keyIn(site, name))
  for (const kind of ['oneOf', 'anyOf'] as const) {
    node.checks.object.push(...site.facets.flatMap((facet: Schema) => presenceCheck(site, facet, kind) ?? []))
  }
  node.judges = site.facets.flatMap((facet: Schema) => judgesOf(facet, format, setup))
  node.needsCleaned ||= node.judges.length > 0
  node.hasOwnMessages = setup.knows('errorMessage') && keywordOf(site.facets, 'errorMessage') !== undefined
  node.takesFile = format === 'binary' || format === 'byte' || keywordOf(site.facets, 'contentMediaType') !== undefined
  if (node.kinds === ANY && node.allowed) {
    // An enum with no type still tells what text is to be coerced to.
    node.kinds = node.allowed.reduce((kinds: Kinds, member: unknown): Kinds => kinds | kindOf(member), 0)
    node.wrongKind = node.checks.value[0]
  }
  node.needsSafeInteger = (node.kinds & FRACTION) === 0 || INTEGER_FORMATS.has(format as string)
  const names = [...(node.allowed ?? []), site.spelling || []].flat().filter((each) => typeof each === 'string')
  if (planner.settings.ignoreCase && names.length > 0) node.spellings = foldedSpellings(names)
}

function roundingExceptions(node: PlanNode, { limits }: Settings): number[] | undefined {
  const { kinds, checks, isSimple, needsSafeInteger } = node
  const bounds = checks.number.filter(({ params }): boolean => params.format !== 'double' && params.format !== 'float')
  const takesDoubles =
    isSimple && (kinds & FRACTION) !== 0 && !needsSafeInteger && limits.digits >= DIGITS_OF_ANY_DOUBLE
  if (!takesDoubles || checks.value.length > 0 || bounds.some(({ passesDigits }) => !passesDigits)) return undefined
  return [0, ...bounds.map(({ params }): number => params.limit as number)]
}

function concreteMappingOf({ mapping }: Site, chain: Chain): ConcreteMapping | undefined {
  return mapping && !hasVariants(mapping) && !chain.ownConverter ? asConcrete(mapping) : undefined
}

/** Plans a node that has no choice left to make. */
export function planLeaf(planner: Planner, node: PlanNode, site: Site, chain: Chain): void {
  const mapping = concreteMappingOf(site, chain)
  if (mapping && constructorOf(mapping) && node.kinds === ANY && site.width === 1) {
    node.kinds = OBJECT
    node.wrongKind = typeComplaint('object', node.schemaPath)
  }
  chain.planCleaning(node)
  // Checks depend on the chain, and a class's converter on the properties, so the mapping's place is held first.
  const placeholder = mapping && { name: 'mapping', convert: String }
  chain.planConverting(node, placeholder)
  const isMapped = placeholder !== undefined && node.converter === placeholder
  const dateSettings = node.kinds & STRING ? chain.dateSettings() : undefined
  if (dateSettings) planner.dateSettings.set(node, dateSettings)
  planChecks(planner, node, site)

  const { checks, cleaners, judges, loader } = node
  const isBare = checks.string.length + checks.value.length + cleaners.length + judges.length === 0 && !loader
  node.isPlainDate = isBare && node.date !== undefined && node.converter === node.date
  node.isSimple =
    cleaners.length === 0 && !node.needsCleaned && !(node.converter ?? loader ?? node.date ?? node.spellings)
  node.roundsExceptAt = roundingExceptions(node, planner.settings)
  planner.enqueue((): void => {
    // A class that builds itself from an object with no declared fields can only mean to have them all.
    const isOpen =
      !mapping?.create &&
      buildsItself(mapping?.class) &&
      !site.facets.some(({ maps }: Schema) => maps.has('properties'))
    const getsDeclaredOnly = isMapped && !isOpen
    if (node.kinds & OBJECT) node.object = planObject(planner, node, site, getsDeclaredOnly ? mapping : undefined)
    node.array = planArray(planner, node, site)
    if (isMapped && mapping) node.converter = planInstance(node, site, mapping)
  })
}
