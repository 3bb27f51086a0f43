import type { FastifyRequest } from 'fastify'
import { ConverterError } from '../bind/converting.js'

const MOST_HIDDEN_TEXTS = 1000

function textsIn(value: unknown): string[] {
  const texts: string[] = []
  const pending = new Set([value])
  for (const each of pending) {
    if (pending.size > MOST_HIDDEN_TEXTS) break
    if (typeof each === 'object' && each !== null && !ArrayBuffer.isView(each)) {
      for (const member of Object.values(each).slice(0, MOST_HIDDEN_TEXTS)) pending.add(member)
    }
  }
  for (const each of pending) {
    if (['string', 'number', 'bigint'].includes(typeof each) && each !== '')
      texts.push(String(each), JSON.stringify(String(each)).slice(1, -1))
  }
  return texts.sort((first: string, second: string): number => second.length - first.length)
}

/** An error's message often quotes the value that caused it, whole or in part. */
function withoutSentText(message: string, value: unknown): string {
  const texts = textsIn(value)
  const isSent = (quoted: string): boolean => texts.some((text: string): boolean => text.includes(quoted))
  const unquoted = message.replace(/(["'])([^"']+)\1/g, (whole, _, quoted: string) =>
    isSent(quoted) ? '[sent value]' : whole,
  )
  // Inside a word, a short text is more likely chance than a quotation.
  const hide = (rest: string, text: string): string =>
    text.length > 3
      ? rest.replaceAll(text, '[sent value]')
      : rest.replace(/[^\s:,()]+/g, (word) => (word === text ? '[sent value]' : word))
  return texts.reduce(hide, unquoted)
}

/** A copy fit for a log: the same type and stack, with no sent text and none of the original's properties. */
function loggable({ cause, value }: ConverterError): Error {
  const original =
    cause instanceof Error ? cause : new Error(typeof cause === 'object' ? 'an object that is no Error' : String(cause))
  const error = new Error(withoutSentText(original.message, value))
  const frames =
    original.stack?.slice(original.stack.indexOf(original.message) + original.message.length).split('\n') ?? []
  error.stack = [`${original.name}: ${error.message}`, ...frames.filter((line: string) => /^\s+at /.test(line))].join(
    '\n',
  )
  return error
}

/** Logs a bug in the app's code, and gives the error for the client, which says nothing of it. */
export function reportCrash(thrown: unknown, request: FastifyRequest): Error {
  if (thrown instanceof ConverterError) {
    request.log.error(
      { err: loggable(thrown), culprit: thrown.culprit, field: thrown.field },
      `fastify-binding: ${thrown.message}`,
    )
  } else request.log.error({ err: thrown }, 'fastify-binding: binding threw')
  return Object.assign(new Error('Internal Server Error'), { statusCode: 500 })
}
