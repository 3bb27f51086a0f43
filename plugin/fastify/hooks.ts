import { errorCodes, type FastifyReply, type FastifyRequest } from 'fastify'
import { openExchange, unboundExchangeOf } from './exchange.js'
import { bindRequest } from './validation.js'

function hasBody({ headers }: FastifyRequest): boolean {
  return headers['transfer-encoding'] !== undefined || (headers['content-length'] ?? '0') !== '0'
}

/** Keeps the reply, which neither a parser nor a validator is given. */
export function beforeParsing(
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

/**
 * Binds a request that no validator did. Fastify calls none for a content map when there is no body, and a version that
 * gave validators no request would leave every request checked but unbound.
 */
export function beforeHandling(request: FastifyRequest, _reply: FastifyReply, done: (error?: Error) => void): void {
  const exchange = unboundExchangeOf(request)
  if (!exchange?.binding || request.validationError || request.is404) {
    done()
    return
  }
  const refuse = (error: Error): void => {
    const isAttached = request.routeOptions.attachValidation
    if (isAttached) request.validationError = error as NonNullable<FastifyRequest['validationError']>
    done(isAttached ? undefined : error)
  }
  Promise.resolve(bindRequest(exchange, exchange.binding)).then(
    (outcome) => (outcome === true ? done() : refuse(outcome.error)),
    refuse,
  )
}
