import type { Converter, Field } from '../../converters/contract.js'
import type { DateSettings } from '../../converters/dates/index.js'
import { hasVariants } from '../../converters/instances.js'
import { type Schema, type SchemaGraph, typeNameOf } from '../schema/graph.js'
import { ANNOTATIONS } from '../schema/keywords.js'
import { cached, type Fields, isObject } from '../values.js'
import { Chain } from './chain.js'
import { planChoice } from './choices.js'
import { planKinds, planLeaf } from './leaves.js'
import { applyMapping, mappedTypeOf } from './mappings.js'
import { PlanNode } from './node.js'
import type { Settings } from './settings.js'
import { pathOf, rootSite, type Site } from './site.js'

/** Nodes planned for combinations that clients choose. Past this many, new ones are no longer shared. */
const LATE_NODES = 10_000
/** They concern the property, not its value's node. */
const PROPERTY_KEYWORDS: ReadonlySet<string> = new Set(['default', 'readOnly', 'x-from'])
const JUDGED_KEYWORDS = ['not', 'if', 'contains', 'propertyNames'] as const

/** Turns sites into nodes, once each, for one set of schemas and options. */
export class Planner {
  readonly usedTypes = new Set<string>()
  /** For dates that are put together from boxes. */
  readonly dateSettings = new WeakMap<PlanNode, DateSettings>()
  private readonly nodes = new Map<string, PlanNode>()
  private readonly lateNodes = new Map<string, PlanNode>()
  private readonly identities = new Map<unknown, number>()
  private readonly tasks: (() => void)[] = []
  private readonly fresh: string[] = []
  private readonly asksMatches: boolean
  private isLate = false

  constructor(
    readonly graph: SchemaGraph,
    readonly settings: Settings,
  ) {
    this.asksMatches = settings.converters.some((converter: Converter): boolean => converter.matches !== undefined)
  }

  plan(site: Site): PlanNode {
    return this.finish((): PlanNode => this.nodeAt(site))
  }

  /** The node for a site below or within `owner`. Its properties and items are planned before planning ends. */
  reach(owner: PlanNode, site: Site): PlanNode {
    const node = this.nodeAt(site)
    if (!this.isLate) owner.reaches.push(node)
    return node
  }

  /** Defers the planning of children, which is what lets schemas recurse. */
  enqueue(task: () => void): void {
    this.tasks.push(task)
  }

  /** Plans while a request is being bound. */
  later<Result>(plan: () => Result): Result {
    if (this.isLate || this.fresh.length > 0) return plan()
    if (this.lateNodes.size > LATE_NODES) this.lateNodes.clear()
    this.isLate = true
    try {
      return this.finish(plan)
    } finally {
      this.isLate = false
    }
  }

  private finish<Result>(plan: () => Result): Result {
    try {
      const result = plan()
      for (const task of this.tasks) task()
      return result
    } catch (error) {
      for (const key of this.fresh) (this.isLate ? this.lateNodes : this.nodes).delete(key)
      throw error
    } finally {
      this.tasks.length = 0
      this.fresh.length = 0
    }
  }

  private nodeAt(given: Site): PlanNode {
    const facets = this.asksMatches ? given.facets : given.facets.filter((facet: Schema) => this.matters(facet))
    const site: Site = { ...given, facets }
    const key = this.keyOf(site)
    const known = this.nodes.get(key) ?? this.lateNodes.get(key)
    if (known) return known
    const node = new PlanNode(pathOf(facets.length > 0 ? site : given))
    ;(this.isLate ? this.lateNodes : this.nodes).set(key, node)
    this.fresh.push(key)
    this.fill(node, site)
    return node
  }

  private fill(node: PlanNode, site: Site): void {
    const mapped = mappedTypeOf(this, site)
    const chain = new Chain(site, this.fieldAt(site, mapped?.name), this.settings)
    node.passesNull = site.passesNull
    planKinds(node, site)
    this.vetJudged(site)
    node.choice = planChoice(this, node, { ...site, selected: chain.selection }, mapped)
    if (node.choice) {
      chain.planCleaning(node)
      return
    }
    const choice = `mapping of ${mapped?.name}`
    const isUnmapped = !site.mapping && mapped && !hasVariants(mapped.mapping) && !site.settled.includes(choice)
    const applied = isUnmapped ? applyMapping(this, site, choice, mapped.mapping) : site
    // The mapping's own schema may bring choices and converters.
    if (applied.facets.length > site.facets.length) {
      this.fill(node, applied)
      return
    }
    planLeaf(this, node, { ...site, mapping: applied.mapping }, chain)
    const hasSteps = node.trims || node.cleaners.length > 0 || (node.converter ?? node.loader) !== undefined
    node.isUndescribed = !hasSteps && !site.facets.some((facet: Schema): boolean => this.matters(facet))
  }

  /** Only Ajv uses these subschemas. They are planned all the same, so that their mistakes stop start-up. */
  private vetJudged(site: Site): void {
    if (this.isLate) return
    const judged = site.facets.flatMap(({ single }: Schema) =>
      JUDGED_KEYWORDS.flatMap((name) => single.get(name) ?? []),
    )
    for (const schema of judged) this.enqueue(() => this.nodeAt(rootSite([schema])))
  }

  /** False for a bare `$ref` and its like, so that all uses of a shared schema share its node. */
  private matters(facet: Schema): boolean {
    const { keywords, single, lists, maps, place } = facet
    const isIdle = (keyword: string): boolean =>
      (ANNOTATIONS.has(keyword) && !this.graph.setup.ajv.RULES.all[keyword]) || PROPERTY_KEYWORDS.has(keyword)
    return (
      place.value === false ||
      single.size + maps.size + lists.size > (lists.has('allOf') ? 1 : 0) ||
      this.settings.types.has(typeNameOf(facet) ?? '') ||
      !Object.keys(keywords).every(isIdle) ||
      (isObject(place.value) && ('~codec' in place.value || '~refine' in place.value)) ||
      // A child that adds nothing is still a variant of its parent.
      (typeNameOf(facet) !== undefined && lists.has('allOf'))
    )
  }

  private fieldAt({ facets, name }: Site, mappedName: string | undefined): Field {
    const sources = facets.map(({ place }: Schema): Fields => (isObject(place.value) ? place.value : {}))
    const { $ref: _, allOf: __, ...schema }: Fields = Object.assign({}, ...sources.toReversed())
    if (this.asksMatches && sources.length > 1) {
      const inherited = (keyword: string): unknown[] => sources.toReversed().flatMap((source) => source[keyword] ?? [])
      if (schema.properties) schema.properties = Object.assign({}, ...inherited('properties'))
      if (schema.required) schema.required = [...new Set(inherited('required'))]
    }
    return { schema, name, typeName: mappedName ?? facets.map(typeNameOf).find((each) => each !== undefined) }
  }

  private keyOf(site: Site): string {
    const identify = (thing: unknown): number => cached(this.identities, thing, (): number => this.identities.size)
    const ids = (facets: readonly Schema[]): number[] => facets.map(({ id }: Schema): number => id)
    const { outerTrim, outerConvertsOff, isSecret, isHeaders, passesNull, settled, selected } = site
    const key = `${ids(site.facets)} ${outerTrim} ${+outerConvertsOff}${+isSecret}${+isHeaders}${+passesNull}`
    if (settled.length === 0 && site.spelling === undefined && !this.asksMatches) return key
    const chosen = [
      settled,
      [...site.tags],
      identify(site.mapping),
      ids(site.additions),
      selected.named.map(identify),
      selected.registered.map(identify),
    ]
    return `${key} ${JSON.stringify([this.asksMatches && site.name, site.spelling, chosen])}`
  }
}
