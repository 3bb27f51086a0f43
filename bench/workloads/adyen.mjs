import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { toBytes } from './json.mjs'

// With `removeAdditional`, a losing `oneOf` branch deletes the keys that the right one needs, and stock Fastify
// refuses several of the examples.
const stockAjvOptions = { strict: false, removeAdditional: false }

const folderIn = (shared) => join(shared, 'apis', 'adyen')

/** Says so when the documents, which are not part of this project, are missing. */
export function checkForAdyen(shared) {
  const isPresent = existsSync(folderIn(shared))
  if (!isPresent) console.log(`Skipping Adyen: ${folderIn(shared)} does not exist. See --shared.`)
  return isPresent
}

function routesOf({ id, paths, components }) {
  const exampleValue = (example) => (example.$ref ? components.examples[basename(example.$ref)] : example).value
  return Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations)
      .filter(([, operation]) => operation.requestBody)
      .map(([method, operation]) => {
        const { schema, examples = {} } = operation.requestBody.content['application/json']
        return {
          method: method.toUpperCase(),
          url: `/${id}${path.replace(/\{(\w+)\}/g, ':$1')}`,
          schema: { $ref: id + schema.$ref },
          bodies: Object.values(examples).map((example) => toBytes(exampleValue(example))),
        }
      }),
  )
}

/** Every route of Adyen's OpenAPI documents that takes a body, with its example requests. */
export function adyen(shared) {
  const folder = folderIn(shared)
  const documents = readdirSync(folder)
    .filter((file) => file.endsWith('.json'))
    .map((file) => ({ ...JSON.parse(readFileSync(join(folder, file), 'utf8')), id: basename(file, '.json') }))
  return {
    routes: documents.flatMap(routesOf),
    schemas: documents.map(({ id, components }) => ({ $id: id, components })),
    stockAjvOptions,
  }
}
