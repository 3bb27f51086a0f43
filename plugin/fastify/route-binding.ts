import type { FastifyRequest } from 'fastify'
import { providerNames } from '../bind/providers.js'
import type { BindingOptions } from '../options.js'
import type { Origin } from '../plan/node.js'
import type { Settings } from '../plan/settings.js'
import type { Poisoning } from '../sources/json.js'
import { isObject } from '../values.js'
import { contextOf, hasNoPreValidation, type RouteContext } from './internals.js'
import { type PartPlan, partBindings } from './part-binding.js'
import { type BindingScope, scopeOf } from './scope.js'

/** The order in which Fastify validates. */
const PARTS = ['params', 'body', 'querystring', 'headers'] as const

/** How the requests of one route bind, for one media type. */
export class RouteBinding {
  readonly parts: readonly PartPlan[]
  readonly body: PartPlan | undefined
  readonly settings: Settings
  readonly origins: readonly Origin[]
  readonly providers: readonly string[]
  /** Whether the body may become a model in the parser, as nothing sees it before the validator. */
  readonly mayRead: boolean

  constructor(request: FastifyRequest, scope: BindingScope, options: BindingOptions, bodyValidator: unknown) {
    this.parts = PARTS.flatMap((part): PartPlan | never[] => {
      const validator = part === 'body' ? bodyValidator : request.getValidationFunction(part)
      return (typeof validator === 'function' && partBindings.get(validator)?.planFor(options)) || []
    })
    this.body = this.parts.find(({ part }: PartPlan): boolean => part === 'body')
    this.settings = this.parts[0]?.plan.settings ?? scope.settingsFor(options)
    this.origins = this.parts.flatMap(({ plan }: PartPlan) => plan.origins)
    this.providers = providerNames(this.origins)
    this.mayRead = hasNoPreValidation(contextOf(request))
  }
}

/** What is known of a route once its first request has come. */
export class Route {
  readonly options: BindingOptions | false
  readonly poisoning: Poisoning
  /** The validators of a `schema.body.content`, by media type. */
  readonly content: Readonly<Record<string, unknown>> | undefined
  private readonly scope: BindingScope
  private readonly plain: RouteBinding | undefined
  private readonly byValidator = new Map<unknown, RouteBinding>()

  constructor(request: FastifyRequest) {
    const body: unknown = request.getValidationFunction('body')
    this.scope = scopeOf(request.server) as BindingScope
    this.poisoning = this.scope.poisoning
    this.options = this.scope.optionsFor((request.routeOptions.config as RouteContext['config'] | undefined)?.binding)
    this.content = isObject(body) ? body : undefined
    this.plain = this.options && !this.content ? new RouteBinding(request, this.scope, this.options, body) : undefined
  }

  /** Undefined if the route opts out. */
  bindingFor(request: FastifyRequest): RouteBinding | undefined {
    if (!this.content || !this.options) return this.plain
    // With a media type that is not listed, a request gets this far only if it has no body.
    const validator = this.listsMediaType(request)
      ? this.content[request.mediaType as string]
      : Object.values(this.content)[0]
    const binding = this.byValidator.get(validator) ?? new RouteBinding(request, this.scope, this.options, validator)
    this.byValidator.set(validator, binding)
    return binding
  }

  listsMediaType(request: FastifyRequest): boolean {
    return !this.content || Object.hasOwn(this.content, request.mediaType ?? '')
  }

  /** Whether the schemas of its content map are ours to check. */
  get bindsContent(): boolean {
    return this.options !== false && Object.values(this.content ?? {}).some((each) => partBindings.has(each as object))
  }
}

const routes = new WeakMap<object, Route>()

export function routeOf(request: FastifyRequest): Route {
  const context = contextOf(request)
  const known = context && routes.get(context)
  if (known) return known
  const route = new Route(request)
  if (context) routes.set(context, route)
  return route
}
