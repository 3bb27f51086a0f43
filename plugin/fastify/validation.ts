import type { FastifyRequest } from 'fastify'
import { type BoundPart, bindPart, boundAlready, settleParts } from '../bind/part.js'
import { GIVE_UP } from '../read/cursor.js'
import { type Fault, newFaults, toEntry } from '../sources/fault.js'
import type { Fields } from '../values.js'
import { sendProblem, validationError } from './answers.js'
import { reportCrash } from './crashes.js'
import type { Exchange } from './exchange.js'
import type { PartPlan } from './part-binding.js'
import type { RouteBinding } from './route-binding.js'

type Outcome = true | { error: Error }
type Verdict = Outcome | Promise<Outcome>

/** The request has its answer. Fastify has no way to be told so but to be kept waiting, which holds nothing alive. */
function answered(): Promise<Outcome> {
  return new Promise((): void => {})
}

const HEADERS: unique symbol = Symbol('fastify-binding.headers')

/**
 * Fastify's own accessor would lay the model over the raw headers, so that a dropped header showed through, and would
 * give a new copy for each read, so that a hook's writes were lost.
 */
const BOUND_HEADERS: PropertyDescriptor & ThisType<{ [HEADERS]: Fields }> = {
  get(): Fields {
    return this[HEADERS]
  },
  set(more: Fields): void {
    this[HEADERS] = { ...this[HEADERS], ...more }
  },
  configurable: true,
}

function commit(request: FastifyRequest, { part, model }: BoundPart): void {
  if (part === 'body') request.body = model
  else if (part === 'params') request.params = model
  else if (part === 'querystring') request.query = model
  else Object.defineProperty(Object.assign(request, { [HEADERS]: model }), 'headers', BOUND_HEADERS)
}

function refuse({ request, reply }: Exchange, { settings }: RouteBinding, faults: readonly Fault[]): Verdict {
  if (reply && settings.invalidParams === 404 && faults.some(({ part }: Fault): boolean => part === 'params')) {
    reply.callNotFound()
    return answered()
  }
  const entries = faults.slice(0, settings.limits.errors).map(toEntry)
  if (!reply || settings.errors === 'fastify' || request.routeOptions.attachValidation) {
    return { error: validationError(entries, request) }
  }
  sendProblem(reply, 400, entries)
  return answered()
}

/** A part that fails stays as it was sent, as does one that still waits for its loads. */
function conclude(
  exchange: Exchange,
  binding: RouteBinding,
  parts: readonly BoundPart[],
  faults: readonly Fault[],
): Verdict {
  exchange.release()
  for (const bound of parts) {
    const isNamed = faults.length > 0 && faults.some(({ part }: Fault): boolean => part === bound.part)
    if (bound.faults.length === 0 && !bound.isPending && !isNamed) commit(exchange.request, bound)
  }
  return faults.length === 0 ? true : refuse(exchange, binding, faults)
}

function bindOnePart(exchange: Exchange, { part, plan, textReader }: PartPlan): BoundPart {
  if (part === 'body' && exchange.read) return boundAlready(part, exchange.read.model)
  const sentPart = exchange.part(part)
  const read = part === 'body' ? undefined : textReader()
  const model = read ? read(sentPart.value, exchange) : GIVE_UP
  return model === GIVE_UP ? bindPart(plan, part, sentPart, exchange, true) : boundAlready(part, model)
}

function bindParts(exchange: Exchange, binding: RouteBinding): Verdict {
  const parts = new Array<BoundPart>(binding.parts.length)
  let faults: readonly Fault[] = []
  let isPending = false
  for (let index = 0; index < parts.length; index++) {
    const bound = bindOnePart(exchange, binding.parts[index] as PartPlan)
    parts[index] = bound
    // Through `x-from`, two parts may read one value.
    if (bound.faults.length > 0) faults = faults.concat(newFaults(bound.faults, faults))
    isPending ||= bound.isPending
  }
  if (faults.length > 0 || !isPending) return conclude(exchange, binding, parts, faults)
  return settleParts(parts, binding.settings, exchange).then((late: Fault[]) =>
    conclude(exchange, binding, parts, late),
  )
}

/** Sent straight to the error handler, since under `attachValidation` a validator's error would reach the handler. */
function crash(thrown: unknown, { request, reply }: Exchange): Verdict {
  const error = reportCrash(thrown, request)
  if (!reply) return { error }
  reply.send(error)
  return answered()
}

/** Fastify reads a promise that resolves to `{ error }` as a pass. */
function rejectIfRefused(outcome: Outcome): true {
  if (outcome !== true) throw outcome.error
  return true
}

/** Binds every part of the request at once, so that one answer names all of its faults. */
export function bindRequest(exchange: Exchange, binding: RouteBinding): Verdict {
  exchange.isBound = true
  let verdict: Verdict
  try {
    verdict = exchange.provide(binding)?.then(() => bindParts(exchange, binding)) ?? bindParts(exchange, binding)
  } catch (thrown) {
    verdict = crash(thrown, exchange)
  }
  return verdict instanceof Promise
    ? verdict.catch((thrown: unknown) => crash(thrown, exchange)).then(rejectIfRefused)
    : verdict
}
