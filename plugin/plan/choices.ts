import { hasVariants } from '../../converters/instances.js'
import type { Schema } from '../schema/graph.js'
import { isObject, once } from '../values.js'
import { discriminatorOf, includesVariant } from './discriminators.js'
import { conditionOf } from './judges.js'
import { type MappedType, variantsChoice } from './mappings.js'
import type { Choice, ConditionalChoice, PlanNode, UnionChoice } from './node.js'
import { byOutcome } from './outcomes.js'
import type { Planner } from './planner.js'
import { presenceCheck } from './presence.js'
import { keyIn, narrowSite, type Site } from './site.js'
import { choiceAt, choicesOfDiscriminator, planDiscriminator, planVariants } from './tagged.js'

/** Unions in one `allOf` multiply. Past this many combinations, one is planned when a value first needs it. */
const EAGER_WIDTH = 256

interface Condition {
  readonly choice: string
  readonly holds: (cleaned: unknown) => boolean
  readonly ifSo: Schema | undefined
  readonly ifNot: Schema | undefined
}

function planUnion(
  planner: Planner,
  node: PlanNode,
  site: Site,
  facet: Schema,
  kind: UnionChoice['kind'],
): UnionChoice {
  const schemas = facet.lists.get(kind) as Schema[]
  const width = Math.max(schemas.length, 2)
  const narrow = (from: Site, schema: Schema): Site => narrowSite(from, choiceAt(facet, kind), [schema], width)
  const plan = (): PlanNode[] => schemas.map((schema: Schema): PlanNode => planner.reach(node, narrow(site, schema)))
  if (site.width === 1 || site.width * width <= EAGER_WIDTH) {
    const branches = plan()
    return { kind, contenders: () => branches, branches }
  }
  // Each branch is still planned alone, so that its mistakes stop start-up.
  const alone = schemas.map((schema: Schema): Site => narrow({ ...site, facets: [], settled: [], width: 1 }, schema))
  const branches = [...alone, narrowSite(site, choiceAt(facet, kind), [], width)].map((each) =>
    planner.reach(node, each),
  )
  return { kind, contenders: once(() => planner.later(plan)), branches }
}

function conditionsOf(planner: Planner, site: Site): Condition[] {
  return site.facets.flatMap((facet: Schema): Condition[] => {
    const choice = choiceAt(facet, 'conditions')
    if (site.settled.includes(choice)) return []
    const { single, maps } = facet
    const conditions = [...(maps.get('dependentSchemas') ?? [])].map(
      ([key, schema]): Condition => ({
        choice,
        holds: (cleaned: unknown): boolean => isObject(cleaned) && Object.hasOwn(cleaned, keyIn(site, key)),
        ifSo: schema,
        ifNot: undefined,
      }),
    )
    const test = single.get('if')
    if (!test || !(single.has('then') || single.has('else'))) return conditions
    return [
      ...conditions,
      { choice, holds: conditionOf(test, planner.graph.setup), ifSo: single.get('then'), ifNot: single.get('else') },
    ]
  })
}

function planConditional(
  planner: Planner,
  node: PlanNode,
  site: Site,
  conditions: readonly Condition[],
): ConditionalChoice {
  const decided: Site = { ...site, settled: [...site.settled, ...new Set(conditions.map(({ choice }) => choice))] }
  const narrow = (schemas: readonly Schema[]): Site =>
    narrowSite(decided, 'outcome', schemas, schemas.length > 0 ? 2 : 1)
  const base = planner.reach(node, narrow([]))
  const consequences = conditions.flatMap((condition: Condition) =>
    [condition.ifSo ?? [], condition.ifNot ?? []].flat(),
  )
  const branches = [base, ...consequences.map((schema: Schema): PlanNode => planner.reach(node, narrow([schema])))]
  const planFor = (cleaned: unknown): PlanNode => {
    const schemas = conditions.flatMap(({ holds, ifSo, ifNot }: Condition) => (holds(cleaned) ? ifSo : ifNot) ?? [])
    return planner.later(() => planner.reach(node, narrow(schemas)))
  }
  const pick = byOutcome(
    conditions.map(({ holds }: Condition) => holds),
    planFor,
  )
  return { kind: 'conditional', base, pick, branches }
}

/**
 * The first choice that the value at this site has yet to make. Each branch is planned with all of the site's
 * schemas and its own, so the branch that wins does the whole job.
 */
export function planChoice(
  planner: Planner,
  node: PlanNode,
  given: Site,
  mapped: MappedType | undefined,
): Choice | undefined {
  if (given.mapping && hasVariants(given.mapping))
    return planVariants(planner, node, given, 'nested variants', given.mapping)
  let site = given
  const discriminators = site.facets.flatMap((facet: Schema) => {
    const discriminator = site.settled.includes(choiceAt(facet, 'discriminator'))
      ? undefined
      : discriminatorOf(planner.graph, facet)
    return discriminator && discriminator.variants.size > 0 ? [{ facet, discriminator }] : []
  })
  for (const { facet, discriminator } of discriminators) {
    if (!includesVariant(site.facets, facet, discriminator)) continue
    site = { ...site, settled: [...site.settled, ...choicesOfDiscriminator(facet, discriminator)] }
  }
  if (!site.mapping && mapped && hasVariants(mapped.mapping)) {
    return planVariants(planner, node, site, variantsChoice(mapped.name), mapped.mapping)
  }
  const open = discriminators.find(({ facet }) => !site.settled.includes(choiceAt(facet, 'discriminator')))
  if (open) return planDiscriminator(planner, node, site, open.facet, open.discriminator)
  for (const facet of site.facets) {
    for (const kind of ['oneOf', 'anyOf'] as const) {
      if (facet.lists.has(kind) && !site.settled.includes(choiceAt(facet, kind)) && !presenceCheck(site, facet, kind))
        return planUnion(planner, node, site, facet, kind)
    }
  }
  const conditions = conditionsOf(planner, site)
  return conditions.length > 0 ? planConditional(planner, node, site, conditions) : undefined
}
