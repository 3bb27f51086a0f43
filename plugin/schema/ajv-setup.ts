import Ajv07, { type Options, type ValidateFunction } from 'ajv'
import Ajv2020 from 'ajv/dist/2020.js'
import type Ajv from 'ajv/dist/core.js'
import draft07 from 'ajv/dist/refs/json-schema-draft-07.json'
import addFormats from 'ajv-formats'
import { SetupError } from '../errors.js'
import type { AjvOptions } from '../options.js'
import { cached, type Fields, once } from '../values.js'
import { multipleTest, NUMBER_FORMATS } from './arithmetic.js'
import { findDuplicate, isEqual } from './equality.js'

type AjvPlugin = (ajv: Ajv, options?: unknown) => unknown

/** Fastify's own defaults. */
const STOCK_OPTIONS: Options = { coerceTypes: 'array', useDefaults: true, removeAdditional: true, addUsedSchema: false }
/** Ajv judges and never mutates. Schemas are checked as they load, with better messages. */
const JUDGE_OPTIONS: Options = {
  coerceTypes: false,
  useDefaults: false,
  removeAdditional: false,
  discriminator: false,
  strict: false,
  strictSchema: false,
  strictTypes: false,
  strictTuples: false,
  strictRequired: false,
  validateSchema: false,
  verbose: false,
  logger: false,
}

const metaValidators = new Map<boolean, ValidateFunction>()

/** The app's `ajv` server option, and the Ajv instances that follow from it. */
export class AjvSetup {
  readonly options: Options
  readonly ajv: Ajv
  /** Whether an unknown keyword or format stops start-up. */
  readonly isStrict: boolean

  constructor(private readonly given: AjvOptions = {}) {
    if ((given as Fields).mode === 'JTD') {
      throw new SetupError(
        'ajv.mode',
        'binding reads JSON Schema, not JTD. Remove the mode, or do not register the plugin',
      )
    }
    this.options = { ...STOCK_OPTIONS, ...(given.customOptions as Options) }
    this.isStrict = (this.options.strictSchema ?? this.options.strict ?? true) === true
    this.ajv = new Ajv2020({ ...this.options, ...JUDGE_OPTIONS })
    this.ajv.addMetaSchema(draft07)
    replaceInexactKeywords(this.ajv)
    this.extend(this.ajv)
    for (const [name, validate] of NUMBER_FORMATS) {
      if (!this.options.formats?.[name]) this.ajv.addFormat(name, { type: 'number', validate })
    }
    this.ajv.formats.decimal ??= true
  }

  /** Ajv as Fastify sets it up, for routes that opt out. */
  createStockAjv(): Ajv {
    return this.extend(new Ajv07(this.options))
  }

  knows(keyword: string): boolean {
    return Object.hasOwn(this.ajv.RULES.keywords, keyword)
  }

  /** What the meta-schema has against these keywords. */
  problemIn(keywords: Fields): string | undefined {
    if (this.options.validateSchema === false) return undefined
    const $data = this.options.$data === true
    const validate = cached(
      metaValidators,
      $data,
      () => new Ajv07({ $data }).getSchema(draft07.$id) as ValidateFunction,
    )
    return validate(keywords) ? undefined : this.ajv.errorsText(validate.errors?.slice(0, 1), { dataVar: 'data' })
  }

  private extend(ajv: Ajv): Ajv {
    const plugins = (this.given.plugins ?? []).map((entry: unknown) => [entry].flat() as [AjvPlugin, unknown?])
    for (const [plugin, options] of plugins) plugin(ajv, options)
    if (!plugins.some(([plugin]): boolean => plugin.name === 'formatsPlugin')) addFormats(ajv)
    ;(this.given as { onCreate?(ajv: Ajv): void }).onCreate?.(ajv)
    return ajv
  }
}

/** So that a keyword means the same under `not` or `if` as it does anywhere else. */
function replaceInexactKeywords(ajv: Ajv): void {
  const replace = <Expected, Value>(
    keyword: string,
    type: 'number' | 'array' | undefined,
    message: string,
    passes: (expected: Expected, value: Value) => boolean,
  ): void => {
    ajv.removeKeyword(keyword)
    ajv.addKeyword({ keyword, type, $data: true, errors: false, error: { message }, validate: passes })
  }
  replace('const', undefined, 'must be equal to constant', isEqual)
  replace('enum', undefined, 'must be equal to one of the allowed values', (allowed: unknown, value: unknown) =>
    Array.isArray(allowed) ? allowed.some((member: unknown): boolean => isEqual(member, value)) : false,
  )
  replace('uniqueItems', 'array', 'must NOT have duplicate items', (wanted: boolean, items: unknown[]) =>
    wanted ? findDuplicate(items) === undefined : true,
  )
  replace('multipleOf', 'number', 'must be a multiple of the given number', (divisor: unknown, value: number) =>
    typeof divisor === 'number' && divisor > 0 ? multipleTest(divisor)(value) : false,
  )
}

export const defaultAjvSetup = once((): AjvSetup => new AjvSetup())
