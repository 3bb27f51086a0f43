import type { Fields } from '../values.js'
import { FORM, type Location, type RouteStyles } from './styles.js'

interface Operation {
  parameters?: { in: Location; name: string }[]
  requestBody?: { content: Record<string, Fields | undefined> }
}

/**
 * Sets the styles on the operation that @fastify/swagger files next. A schema can only give one style to all the
 * parameters of a part, and a transform never sees its operation, so `paths` is watched for that one assignment.
 *
 * @returns A function that ends the watch, for a route that turns out to be hidden.
 */
export function styleNextOperation(document: { paths?: object }, method: string, styles: RouteStyles): () => void {
  const { paths = {} } = document
  const endWatch = (): void => {
    document.paths = paths
  }
  document.paths = new Proxy(paths, {
    set(target: object, url: string, pathItem: Record<string, Operation | undefined>): boolean {
      endWatch()
      applyStyles(pathItem[method.toLowerCase()] ?? {}, styles)
      return Reflect.set(target, url, pathItem)
    },
  })
  return endWatch
}

function applyStyles({ parameters = [], requestBody }: Operation, styles: RouteStyles): void {
  for (const parameter of parameters) Object.assign(parameter, styles.get(parameter.in)?.get(parameter.name))
  const form = requestBody?.content[FORM]
  const encoding = styles.get('form')
  // The media types of one body share an object, so the form's is copied.
  if (form && encoding?.size) requestBody.content[FORM] = { ...form, encoding: Object.fromEntries(encoding) }
}
