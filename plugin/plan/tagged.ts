import type { Context, Converter, TypeMapping, VariantsMapping } from '../../converters/contract.js'
import { TYPE_RESOLVER } from '../../converters/instances.js'
import { SetupError } from '../errors.js'
import { facetsOf, keywordOf, type Schema } from '../schema/graph.js'
import { foldCase } from '../values.js'
import { type Discriminator, discriminatorOf } from './discriminators.js'
import { ANY, NULL, OBJECT } from './kinds.js'
import { applyMapping } from './mappings.js'
import { PlanNode, type Property, type TaggedChoice } from './node.js'
import { ObjectRules } from './object-rules.js'
import { planProperty } from './objects.js'
import type { Planner } from './planner.js'
import { keyIn, narrowSite, type Site } from './site.js'
import { foldedSpellings } from './spellings.js'

interface Variants {
  /** The tag's key, or a converter to the tag. */
  readonly tag: string | Converter
  readonly sites: ReadonlyMap<string, Site>
  readonly fallback?: Site
  readonly untagged?: readonly Site[]
}

export function choiceAt(facet: Schema, keyword: string): string {
  return `${keyword} of ${facet.id}`
}

/** The choices that a discriminator makes: its own, and that of the union beside it. */
export function choicesOfDiscriminator(facet: Schema, { union }: Discriminator): string[] {
  return [choiceAt(facet, 'discriminator'), ...(union ? [choiceAt(facet, union)] : [])]
}

function planTagged(
  planner: Planner,
  node: PlanNode,
  site: Site,
  { tag, sites, fallback, untagged = [] }: Variants,
): TaggedChoice {
  const key = typeof tag === 'string' ? keyIn(site, tag) : tag
  const tagged = (variant: Site, spelling: string): Site =>
    typeof key === 'string' ? { ...variant, tags: new Map([...variant.tags, [key, spelling]]) } : variant
  const variants = new Map([...sites].map(([name, variant]) => [name, planner.reach(node, tagged(variant, name))]))
  const spellings = planner.settings.ignoreCase ? foldedSpellings(variants.keys()) : undefined
  const fallbackNode = fallback && planner.reach(node, tagged(fallback, ''))
  const untaggedNode = planUntagged(planner, node, untagged)
  const branches = [...new Set([...variants.values(), fallbackNode ?? [], untaggedNode ?? []].flat())]
  const planTag = (name: string): Property => {
    const schemasAt = (at: Site): Schema[] => new ObjectRules(at, planner.graph.setup, false).ruleFor(name).schemas
    const saysWhere = (schemas: Schema[]): boolean => keywordOf(facetsOf(schemas), 'x-from') !== undefined
    // Only the variants may say where the tag is sent.
    const own = schemasAt(site)
    const schemas = [own, ...[...sites.values()].map(schemasAt)].find(saysWhere) ?? own
    const property = planProperty(planner, node, site, name, schemas, node.schemaPath)
    if (property.from && 'members' in property.from) {
      throw new SetupError(
        property.node.schemaPath,
        'a tag has one source. Give its x-from one, or choose with a discriminator function',
      )
    }
    return property
  }
  return {
    kind: 'tagged',
    tag: typeof key === 'string' ? planTag(key) : key,
    tags: [...variants.keys()],
    pick: (sent: string) => variants.get(sent) ?? (spellings && variants.get(spellings.get(foldCase(sent)) ?? sent)),
    fallback: fallbackNode,
    kinds: typeof key === 'string' || node.kinds === ANY ? OBJECT : node.kinds & ~NULL,
    untagged: untaggedNode,
    branches,
  }
}

function planUntagged(planner: Planner, owner: PlanNode, sites: readonly Site[]): PlanNode | undefined {
  const node = new PlanNode(owner.schemaPath)
  if (sites.length > 0) {
    const branches = sites.map((site: Site): PlanNode => planner.reach(owner, site))
    node.choice = { kind: 'anyOf', contenders: () => branches, branches }
    return node
  }
  node.kinds = NULL
  node.wrongKind = owner.wrongKind
  return owner.kinds !== ANY && owner.kinds & NULL ? node : undefined
}

/** OpenAPI's `discriminator`. */
export function planDiscriminator(
  planner: Planner,
  node: PlanNode,
  site: Site,
  facet: Schema,
  discriminator: Discriminator,
): TaggedChoice {
  const [own, ...others] = choicesOfDiscriminator(facet, discriminator)
  const decided: Site = { ...site, settled: [...site.settled, ...others] }
  const narrow = (variant: Schema): Site => narrowSite(decided, own as string, [variant], 2)
  return planTagged(planner, node, site, {
    tag: discriminator.key,
    sites: new Map([...discriminator.variants].map(([tag, variant]) => [tag, narrow(variant)])),
    untagged: discriminator.untagged.map(narrow),
  })
}

/** Variants from the `types` option. */
export function planVariants(
  planner: Planner,
  node: PlanNode,
  site: Site,
  choice: string,
  mapping: VariantsMapping,
): TaggedChoice {
  const { discriminator, variants, fallback } = mapping
  const narrow = (from: Site, variant: TypeMapping): Site => applyMapping(planner, from, choice, variant, 2)
  // The schema's own variants know only their own tags, so a fallback stands apart from them.
  const ownChoices = site.facets.flatMap((facet: Schema): string[] => {
    const own = discriminatorOf(planner.graph, facet)
    return own && own.key === discriminator ? choicesOfDiscriminator(facet, own) : []
  })
  const sites = new Map(Object.entries(variants).map(([tag, variant]) => [tag, narrow(site, variant)]))
  const apart: Site = { ...site, settled: [...site.settled, ...ownChoices] }
  for (const facet of site.facets) {
    const own = discriminatorOf(planner.graph, facet)
    if (!own || own.key !== discriminator) continue
    for (const [tag, variant] of Object.entries(variants)) {
      const schema = own.variants.get(tag)
      sites.set(tag, narrow(schema ? narrowSite(apart, choice, [schema]) : apart, variant))
    }
    for (const [tag, schema] of own.variants) {
      if (!sites.has(tag))
        sites.set(
          tag,
          fallback ? narrow(narrowSite(apart, choice, [schema]), fallback) : narrowSite(apart, choice, [schema], 2),
        )
    }
  }
  const tagOf = (value: unknown, context: Context): unknown =>
    (discriminator as Exclude<typeof discriminator, string>)(value, context)
  return planTagged(planner, node, site, {
    tag: typeof discriminator === 'string' ? discriminator : { name: TYPE_RESOLVER, convert: tagOf },
    sites,
    fallback: fallback && narrow(apart, fallback),
  })
}
