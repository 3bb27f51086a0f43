import type { FastifySchema } from 'fastify'
import { scopeOfRoute } from '../fastify/route-scopes.js'
import { cached } from '../values.js'
import { ApiDocument, type DocumentObject } from './document.js'

/** What @fastify/swagger hands to a transform. It is spelt out, so that the types load without that package. */
type TransformInput = {
  schema: FastifySchema
  url: string
  route: { method: string | string[] }
} & ({ openapiObject: object } | { swaggerObject: object })

const documents = new WeakMap<DocumentObject, ApiDocument>()

/**
 * Makes @fastify/swagger document what clients send: `x-from` fields at their real places, `x-split` as a style,
 * variants as `oneOf`, and none of the binding keywords.
 *
 * @example
 * await app.register(swagger, { openapi: {}, transform: swaggerTransform })
 */
export function swaggerTransform(input: TransformInput): { schema: FastifySchema; url: string } {
  const { schema, url, route } = input
  const documentObject: DocumentObject = 'openapiObject' in input ? input.openapiObject : input.swaggerObject
  const document = cached(documents, documentObject, (): ApiDocument => new ApiDocument(documentObject))
  const scope = scopeOfRoute(route)
  const described = document.describe({
    schema: { ...schema },
    url,
    method: String([route.method].flat()[0]),
    scope: scope && { types: scope.options.types ?? {}, shared: Object.values(scope.schemas) },
  })
  return { schema: described, url }
}
