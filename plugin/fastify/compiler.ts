import type { ValidateFunction } from 'ajv'
import type { FastifyRequest } from 'fastify'
import { type BoundPart, bindPart } from '../bind/part.js'
import { type Part, SetupError } from '../errors.js'
import type { Plan } from '../plan/plan.js'
import { toEntry } from '../sources/fault.js'
import { NOTHING_SENT, SOURCE_OF_PART } from '../sources/sent.js'
import { type Fields, once } from '../values.js'
import { maskCrash } from './crashes.js'
import { exchangeOf } from './exchange.js'
import { PartBinding, partBindings } from './part-binding.js'
import type { RouteDirectory, RouteSetting } from './route-scopes.js'
import type { BindingScope, SchemaSet } from './scope.js'
import { bindRequest } from './validation.js'

export interface CompileRequest {
  readonly schema: unknown
  readonly method: string | string[]
  readonly url: string
  readonly httpPart?: string | null
}

interface Validator {
  (data: unknown, context?: { parentData?: FastifyRequest }): unknown
  errors: unknown
  schema: unknown
  /** Makes Fastify pass the request as `parentData`, as it does for Ajv. */
  schemaEnv: true
}

function partOf(httpPart: CompileRequest['httpPart']): Part {
  const name = httpPart === 'query' ? 'querystring' : httpPart
  return name && Object.hasOwn(SOURCE_OF_PART, name) ? (name as Part) : 'body'
}

/** For `request.validateInput`, which answers yes or no and leaves the input alone. */
function checkOnly(validator: Validator, plan: Plan, part: Part, value: unknown): boolean {
  let bound: BoundPart
  try {
    bound = bindPart(plan, part, { value, source: SOURCE_OF_PART[part] }, NOTHING_SENT, false)
  } catch (thrown) {
    throw maskCrash(thrown)
  }
  const { faults, asyncChecks } = bound
  if (asyncChecks.length > 0)
    throw new SetupError(plan.root.schemaPath, 'an async keyword cannot run here. Use bindAsync of createBinder')
  validator.errors = faults.length === 0 ? null : faults.map(toEntry)
  return faults.length === 0
}

function createValidator(binding: PartBinding, plan: Plan, schema: unknown): Validator {
  const validate = (data: unknown, context?: { parentData?: FastifyRequest }): unknown => {
    if (!context?.parentData) return checkOnly(validator, plan, binding.part, data)
    const exchange = exchangeOf(context.parentData)
    if (!exchange.binding) {
      const stock = binding.stock()
      const result = stock(data, context as unknown as Parameters<ValidateFunction>[1])
      validator.errors = stock.errors
      return result
    }
    // The first validator that Fastify calls binds all the parts.
    return exchange.isBound || bindRequest(exchange, exchange.binding)
  }
  const validator: Validator = Object.assign(validate, { errors: null, schema, schemaEnv: true as const })
  partBindings.set(validator, binding)
  return validator
}

function prepare(binding: PartBinding, { binding: config, instance }: RouteSetting): Plan | false {
  const options = binding.scope.optionsFor(config)
  if (!options) return false
  const { plan } = binding.planFor(options)
  const cookie = plan.origins.find(({ place }): boolean => place === 'cookies')
  if (cookie && !instance.hasRequestDecorator('cookies')) {
    throw new SetupError(
      cookie.schemaPath,
      `x-from "cookies:${cookie.keys[0]}" needs cookies. Register @fastify/cookie`,
    )
  }
  return plan
}

/** Plans a route's schema at start-up. Fastify adds the method and the URL to whatever this throws. */
export function compilePart(
  scope: BindingScope,
  schemas: SchemaSet,
  routes: RouteDirectory,
  request: CompileRequest,
): unknown {
  const { schema, method, url, httpPart } = request
  const settings = routes.find(method, url, schema)
  const written = settings.find((setting: RouteSetting): boolean => setting.schema !== schema)?.schema ?? schema
  const binding = new PartBinding(
    scope,
    partOf(httpPart),
    written,
    once(() => schemas.compileStock(schema as Fields)),
    schemas,
  )
  if (settings.every(({ binding: config }: RouteSetting): boolean => config === false)) return binding.stock()
  const mistakes: unknown[] = []
  const plans = settings.flatMap((setting: RouteSetting): Plan | never[] => {
    try {
      return prepare(binding, setting) || []
    } catch (mistake) {
      if (setting.hasSchema) throw mistake
      // With several candidates, this one may not be the route at hand.
      mistakes.push(mistake)
      return []
    }
  })
  if (plans[0]) return createValidator(binding, plans[0], schema)
  throw mistakes[0]
}
