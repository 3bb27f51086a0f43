import {
  errorCodes,
  type FastifyInstance,
  type FastifyPluginAsync,
  type FastifyReply,
  type FastifyRequest,
  type RouteOptions,
} from 'fastify'
import fastifyPlugin from 'fastify-plugin'
import { SetupError } from '../errors.js'
import type { AjvOptions, BindingOptions } from '../options.js'
import { checkOptions } from '../plan/check-options.js'
import type { Fields } from '../values.js'
import { type CompileRequest, compilePart } from './compiler.js'
import { reportCrash } from './crashes.js'
import { awaitsBinding, EXCHANGE, openExchange } from './exchange.js'
import { hasCustomValidatorFactory, routeContextsOf } from './internals.js'
import { addJsonParsers } from './parser.js'
import { RouteDirectory } from './route-scopes.js'
import { BindingScope, SCOPE, scopeOf } from './scope.js'

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Overrides the binding options for this route. `false` gives it stock Fastify's behaviour. */
    binding?: (BindingOptions & object) | (false & { [Name in keyof BindingOptions]?: never })
  }
}

const directories = new WeakMap<BindingScope, RouteDirectory>()

function hasBody({ headers }: FastifyRequest): boolean {
  return headers['transfer-encoding'] !== undefined || (headers['content-length'] ?? '0') !== '0'
}

/** The last hook before the parser, and so the one that can give the validator the reply. */
function beforeParsing(
  request: FastifyRequest,
  reply: FastifyReply,
  _payload: unknown,
  done: (error?: Error | null) => void,
): void {
  const { route } = openExchange(request, reply)
  // Fastify skips validation for a media type that a content map does not list.
  const isUnlisted = !route.listsMediaType(request) && route.bindsContent && hasBody(request)
  done(isUnlisted ? new errorCodes.FST_ERR_CTP_INVALID_MEDIA_TYPE() : null)
}

/** Should Fastify stop giving validators the request, they would check it and leave it unbound. */
function beforeHandling(request: FastifyRequest, _reply: FastifyReply, done: (error?: Error) => void): void {
  const isUnbound = awaitsBinding(request) && !request.validationError && !request.is404
  done(isUnbound ? reportCrash(new Error('this version of Fastify gave the validator no request'), request) : undefined)
}

function checkRouteOptions(binding: unknown, method: string | string[], url: string | undefined): void {
  if (binding !== undefined && typeof binding !== 'boolean') checkOptions(binding, `${method} ${url}: config.binding`)
}

function watchRoutes(instance: FastifyInstance): RouteDirectory {
  const routes = new RouteDirectory(instance)
  instance.addHook('onRoute', function (this: FastifyInstance, route: RouteOptions): void {
    routes.add(route, this)
    checkRouteOptions(route.config?.binding, route.method, route.url)
  })
  // The hook misses the routes that were declared after a `register` that was not awaited.
  for (const method of instance.supportedMethods) {
    for (const { config, server } of routeContextsOf(instance, method)) {
      if (server === instance) checkRouteOptions(config.binding, method, config.url)
    }
  }
  return routes
}

function warnOfIdleSetUp(scope: BindingScope, given: BindingOptions, compilers: WeakSet<object>): void {
  const { instance, schemaSets } = scope
  const planners = schemaSets.flatMap(({ planners }) => [...planners.values()])
  for (const [name, mapping] of Object.entries(given.types ?? {})) {
    if (planners.some(({ usedTypes, settings }) => usedTypes.has(name) && settings.types.get(name) === mapping))
      continue
    instance.log.warn(
      `fastify-binding: no route uses the type "${name}". Check it against x-type, $id and the keys of definitions`,
    )
  }
  if (instance.validatorCompiler && !compilers.has(instance.validatorCompiler)) {
    instance.log.warn('fastify-binding: setValidatorCompiler has replaced binding in the scope that registered it')
  }
}

async function fastifyBinding(instance: FastifyInstance, registered: BindingOptions): Promise<void> {
  // Fastify's and @fastify/autoload's own options of `register`.
  const { prefix: _prefix, logLevel: _level, logSerializers: _serializers, ...given } = registered as Fields
  checkOptions(given, 'options')
  if (instance.validatorCompiler || hasCustomValidatorFactory(instance)) {
    throw new SetupError(
      'register',
      'this scope has a validator compiler of its own, which would turn binding off. Set that compiler on its routes, or in a child scope',
    )
  }
  const outer = scopeOf(instance)
  const scope = new BindingScope(instance, given, outer)
  Object.defineProperty(instance, SCOPE, { value: scope, configurable: true })
  const routes = (outer && directories.get(outer)) ?? watchRoutes(instance)
  directories.set(scope, routes)
  if (!outer) {
    if (!instance.hasRequestDecorator(EXCHANGE)) instance.decorateRequest(EXCHANGE, null)
    instance.addHook('preParsing', beforeParsing)
    instance.addHook('preHandler', beforeHandling)
    addJsonParsers(instance, scope.poisoning)
  }

  const compilers = new WeakSet<object>()
  const buildValidator = (shared: Fields, ajv: AjvOptions): unknown => {
    const compile = (request: CompileRequest): unknown =>
      compilePart(scope, scope.schemaSetFor(shared, ajv), routes, request)
    compilers.add(compile)
    return compile
  }
  instance.setSchemaController({ compilersFactory: { buildValidator: buildValidator as never } })
  instance.addHook('onReady', async (): Promise<void> => warnOfIdleSetUp(scope, given, compilers))
}

/** Binds the JSON bodies, route parameters, queries, forms and headers of the routes in its scope. */
export const bindingPlugin: FastifyPluginAsync<BindingOptions> = fastifyPlugin(fastifyBinding, {
  name: 'fastify-binding',
  fastify: '^5.12.2',
})
