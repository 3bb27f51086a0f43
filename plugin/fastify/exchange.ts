import type { FastifyReply, FastifyRequest } from 'fastify'
import { callProviders, type Provided } from '../bind/providers.js'
import type { Part } from '../errors.js'
import { decodeUtf8, type ParsedJson, parseJson } from '../sources/json.js'
import type { Sent, SentPart } from '../sources/sent.js'
import { isPromise } from '../values.js'
import { type Route, type RouteBinding, routeOf } from './route-binding.js'

export const EXCHANGE: unique symbol = Symbol('fastify-binding.exchange')

const FORM_TYPES: ReadonlySet<unknown> = new Set(['application/x-www-form-urlencoded', 'multipart/form-data'])

type WithExchange = FastifyRequest & { [EXCHANGE]?: Exchange | null }

interface CookieRequest {
  cookies?: unknown
  server: { parseCookie?(header: string): unknown }
}

/** One request on its way through the parser and the validators. */
export class Exchange implements Sent {
  readonly route: Route
  /** Undefined if the route opts out. */
  readonly binding: RouteBinding | undefined
  readonly origins: Sent['origins']
  provided: Provided | undefined = undefined
  /** The body's bytes, if our parser read them. */
  bytes: Buffer | undefined = undefined
  /** The model that the reader made of them, boxed. */
  read: { readonly model: unknown } | undefined = undefined
  /** Our parser was given no bytes. */
  isEmpty = false
  isBound = false
  private parsed: ParsedJson | undefined = undefined

  constructor(
    readonly request: FastifyRequest,
    readonly reply: FastifyReply | undefined,
  ) {
    this.route = routeOf(request)
    this.binding = this.route.bindingFor(request)
    this.origins = this.binding?.origins ?? []
  }

  /** Calls the providers, unless that is done. Gives a promise only if there is something to wait for. */
  provide({ providers, settings }: RouteBinding): Promise<void> | undefined {
    if (providers.length === 0 || this.provided) return undefined
    const provided = callProviders(providers, settings, this.request)
    if (!isPromise(provided)) {
      this.provided = provided
      return undefined
    }
    return provided.then((values: Provided): void => {
      this.provided = values
    })
  }

  parseBody(): ParsedJson {
    const { settings } = this.binding as RouteBinding
    this.parsed ??= parseJson(decodeUtf8(this.bytes as Buffer), settings, this.route.poisoning)
    return this.parsed
  }

  /** Once all is bound, the request has no more use for its body's text. */
  release(): void {
    this.bytes = undefined
    this.parsed = undefined
  }

  part(part: Part): SentPart {
    const { request } = this
    if (part === 'params') return { value: request.params, source: 'params' }
    if (part === 'querystring') return { value: request.query, source: 'query' }
    if (part === 'headers') return { value: request.headers, source: 'headers' }
    if (part === 'cookies') {
      // The cookie plugin may be set to parse later than this, or never.
      const { cookies, server } = request as CookieRequest
      return { value: cookies ?? server.parseCookie?.(request.headers.cookie ?? ''), source: 'cookies' }
    }
    if (this.isEmpty && request.body === undefined) return { value: undefined, source: 'json', isEmpty: true }
    if (!this.bytes) return { value: request.body, source: FORM_TYPES.has(request.mediaType) ? 'form' : 'json' }
    const parsed = this.parseBody()
    if (this.binding?.mayRead || request.body === parsed.value) return parsed
    return { value: request.body, source: 'json', numbers: parsed.numbers, faults: parsed.faults }
  }
}

export function openExchange(request: FastifyRequest, reply: FastifyReply | undefined): Exchange {
  const exchange = new Exchange(request, reply)
  ;(request as WithExchange)[EXCHANGE] = exchange
  return exchange
}

export function exchangeOf(request: FastifyRequest): Exchange {
  return (request as WithExchange)[EXCHANGE] ?? openExchange(request, undefined)
}

export function unboundExchangeOf(request: FastifyRequest): Exchange | undefined {
  const exchange = (request as WithExchange)[EXCHANGE]
  return exchange?.isBound === false && exchange.binding?.parts.length ? exchange : undefined
}
