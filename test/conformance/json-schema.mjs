import { join } from 'node:path'
import Ajv from 'ajv'
import Ajv2020 from 'ajv/dist/2020.js'
import { BindingError, createBinder } from 'fastify-binding'
import { jsonFilesIn, readJson } from './support.mjs'

const DRAFTS = [
  { draft: 'draft7', PlainAjv: Ajv, $schema: 'http://json-schema.org/draft-07/schema#' },
  { draft: 'draft2020-12', PlainAjv: Ajv2020, $schema: 'https://json-schema.org/draft/2020-12/schema' },
]
const AJV_OPTIONS = { strict: false, validateFormats: false, useDefaults: false, logger: false }
const OPTIONS = { trim: false, dates: false, coerce: false, unknownKeys: 'reject', ajv: { customOptions: AJV_OPTIONS } }

function remotesFor(folder, draft) {
  return jsonFilesIn(folder)
    .filter((name) => !name.startsWith('draft') || name.startsWith(`${draft}/`))
    .map((name) => [`http://localhost:1234/${name}`, readJson(folder, name)])
}

/** A remote whose own `$id` differs from its address answers to both. */
function asSharedSchemas([address, schema]) {
  return (schema.$id ?? address) === address
    ? [{ ...schema, $id: address }]
    : [schema, { $id: address, $ref: schema.$id }]
}

/** Each gives a function from data to valid or not, which may throw. */
function plainAjv(PlainAjv, remotes, schema) {
  const ajv = new PlainAjv(AJV_OPTIONS)
  for (const [address, remote] of remotes) {
    try {
      ajv.addSchema(remote, address)
    } catch {
      // It is written for another draft, and no case of this one refers to it.
    }
  }
  return ajv.compile(schema)
}

function ours(schemas, schema) {
  const binder = createBinder(schema, { ...OPTIONS, schemas })
  const accepts = (bind) => {
    try {
      bind()
      return true
    } catch (error) {
      if (error instanceof BindingError) return false
      throw error
    }
  }
  return (data) => {
    const verdict = accepts(() => binder.bind(data))
    return accepts(() => binder.parse(JSON.stringify(data))) === verdict ? verdict : 'parse and bind disagree'
  }
}

function verdicts(compile, tests) {
  const attempt = (work) => {
    try {
      return work()
    } catch (error) {
      return error.message
    }
  }
  const validate = attempt(compile)
  return tests.map(({ data }) => (typeof validate === 'function' ? attempt(() => validate(data)) : validate))
}

export function checkJsonSchema(shared) {
  const suite = join(shared, 'suites/json-schema')
  return DRAFTS.map(({ draft, PlainAjv, $schema }) => {
    const remotes = remotesFor(join(suite, 'remotes'), draft)
    const schemas = remotes.flatMap(asSharedSchemas)
    const count = { all: 0, ajv: 0, ours: 0 }
    const faults = []
    for (const file of jsonFilesIn(join(suite, 'tests', draft))) {
      for (const { description, schema, tests } of readJson(suite, 'tests', draft, file)) {
        if (JSON.stringify([schema, tests]).includes('__proto__')) continue
        const byAjv = verdicts(() => plainAjv(PlainAjv, remotes, schema), tests)
        const byUs = verdicts(() => ours(schemas, typeof schema === 'object' ? { $schema, ...schema } : schema), tests)
        for (const [index, test] of tests.entries()) {
          count.all++
          if (byAjv[index] === test.valid) count.ajv++
          if (byUs[index] === test.valid) count.ours++
          else if (byAjv[index] === test.valid)
            faults.push(`${file}: ${description}: ${test.description}: ${byUs[index]}`)
        }
      }
    }
    const note = ` cases where plain Ajv is right; right on ${count.ours} of all ${count.all}`
    return { name: `JSON Schema ${draft}`, total: count.ajv, faults, note }
  })
}
