import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { findLoss, jsonFilesIn, mapTexts, readJson, serve, ukSpelling } from './support.mjs'

export async function checkHmrc(folder) {
  const schemas = join(folder, 'apis/hmrc/schemas')
  const examples = join(folder, 'apis/hmrc/examples')
  // Their references are relative, so each file's path serves as its address.
  const shared = jsonFilesIn(schemas).map((name) => ({ ...readJson(schemas, name), $id: `hmrc/${name}` }))
  const post = await serve([{ $ref: 'hmrc/createPeriodSummary/def1/request.json' }], { shared })
  const files = jsonFilesIn(examples)
  const faults = []
  for (const file of files) {
    const value = readJson(examples, file)
    const { status, answer, model } = await post(0, JSON.stringify(value))
    const ukValue = mapTexts(value, model, (text, bound) => (bound instanceof Date ? ukSpelling(text) : text))
    const again = await post(0, JSON.stringify(ukValue))
    if (status !== 200 || findLoss(value, model) !== undefined) faults.push(`${file}: ${answer}`)
    else if (isDeepStrictEqual(ukValue, value) || !isDeepStrictEqual(again.model, model))
      faults.push(`${file}, UK dates: ${again.answer}`)
  }
  return [{ name: 'HMRC examples bind, also with UK dates', total: files.length, faults }]
}
