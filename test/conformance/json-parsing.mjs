import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { jsonFilesIn, serve } from './support.mjs'

// It describes every value at any depth and changes none, so the generated reader does the parsing.
const ANY_VALUE = {
  $id: 'Value',
  type: ['object', 'array', 'string', 'number', 'boolean', 'null'],
  items: { $ref: 'Value#' },
  additionalProperties: { $ref: 'Value#' },
}

export async function checkJsonParsing(shared) {
  const folder = join(shared, 'suites/json-parsing')
  const post = await serve([undefined, { $ref: 'Value#' }], { shared: [ANY_VALUE], options: { trim: false } })
  const files = jsonFilesIn(folder)
  const faults = []
  for (const file of files) {
    const bytes = readFileSync(join(folder, file))
    const isRight = ({ status, model }) =>
      file.startsWith('y_') ? status === 200 && isDeepStrictEqual(model, JSON.parse(bytes)) : status === 400
    // A request may have no body, so these are tried on a route that needs one.
    const isEmpty = bytes.toString().replace('\ufeff', '') === ''
    const results = isEmpty
      ? [await (await serve([{ type: 'array' }]))(0, bytes)]
      : [await post(0, bytes), await post(1, bytes)]
    const wrong = results.find((result) => !isRight(result))
    if (wrong) faults.push(`${file}: ${wrong.status} ${wrong.answer}`)
  }
  return [{ name: 'JSON parsing', total: files.length, faults }]
}
