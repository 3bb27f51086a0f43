import type { FastifyInstance, FastifyRequest, FastifySchema, HTTPMethods } from 'fastify'
import type { ValidationEntry } from '../errors.js'

// Everything that we use of Fastify and that it does not document, apart from the validator's second argument.
// Each lookup may come back empty, and its callers then take a slower way that is just as safe.

type ErrorFormatter = (errors: ValidationEntry[], part: string) => Error

/** Fastify's record of one route. */
export interface RouteContext {
  readonly config: { readonly binding?: unknown }
  readonly schema?: FastifySchema
  readonly server?: FastifyInstance
  readonly preValidation?: unknown
  readonly schemaErrorFormatter?: ErrorFormatter
}

function symbolOn(target: object, description: string): symbol | undefined {
  for (let owner: object | null = target; owner !== null; owner = Object.getPrototypeOf(owner)) {
    const symbol = Object.getOwnPropertySymbols(owner).find((each: symbol): boolean => each.description === description)
    if (symbol) return symbol
  }
  return undefined
}

function hidden<Value>(target: object, symbol: symbol | undefined): Value | undefined {
  return symbol && (target as Record<symbol, Value | undefined>)[symbol]
}

let contextSymbol: symbol | undefined

export function contextOf(request: FastifyRequest): RouteContext | undefined {
  const known = hidden<RouteContext>(request, contextSymbol)
  if (known) return known
  // Two copies of Fastify in one process have a symbol each.
  contextSymbol = symbolOn(request, 'fastify.context')
  return hidden(request, contextSymbol)
}

/** True only if no hook can see the body between its parser and its validator. */
export function hasNoPreValidation(context: RouteContext | undefined): boolean {
  return context?.preValidation === null
}

export function customFormatterOf(context: RouteContext | undefined): ErrorFormatter | undefined {
  const formatter = context?.schemaErrorFormatter
  return formatter?.name === 'defaultSchemaErrorFormatter' ? undefined : formatter
}

/** Whether the server option `schemaController` brought a validator of the app's own. */
export function hasCustomValidatorFactory(instance: FastifyInstance): boolean {
  const symbol = symbolOn(instance, 'fastify.schemaController')
  return hidden<{ isCustomValidatorCompiler?: boolean }>(instance, symbol)?.isCustomValidatorCompiler === true
}

interface ParserTable {
  parserRegExpList?: RegExp[]
}

function parserTableOf(instance: FastifyInstance): ParserTable | undefined {
  return hidden(instance, symbolOn(instance, 'fastify.contentTypeParser'))
}

/** Fastify lets an app replace its default JSON parser and no other, so ours takes that rank. */
export function markAsDefaultJsonParser(instance: FastifyInstance, parser: unknown): void {
  const table = parserTableOf(instance)
  const symbol = table && symbolOn(table, 'fastify.defaultJSONParse')
  if (table && symbol) Object.assign(table, { [symbol]: parser })
}

/** The newest pattern is tried first, which would put ours before the app's own. */
export function tryPatternLast(instance: FastifyInstance, pattern: RegExp): void {
  const patterns = parserTableOf(instance)?.parserRegExpList
  if (patterns?.[0] === pattern) patterns.push(patterns.shift() as RegExp)
}

/**
 * The routes of one method, for those that `onRoute` never saw: the ones declared right after a `register` that was
 * not awaited. The router hands each route to the `buildPrettyMeta` of the options that it prints with.
 */
export function routeContextsOf(
  instance: FastifyInstance,
  method: string,
): (RouteContext & { config: { url?: string } })[] {
  const contexts: RouteContext[] = []
  const collect = ({ store }: { store?: RouteContext }): object => {
    if (store?.config) contexts.push(store)
    return {}
  }
  const options = { method: method as HTTPMethods, includeMeta: true }
  instance.printRoutes(Object.defineProperty(options, 'buildPrettyMeta', { get: () => collect, set: (): void => {} }))
  return contexts as ReturnType<typeof routeContextsOf>
}
