import type { FastifyTypeProvider } from 'fastify'
import type { Model } from './model.js'
import type { RootNode } from './references.js'
import type { Setting, Stage } from './setting.js'

/**
 * The model that a schema binds to. Write the schema `as const`, or with TypeBox.
 *
 * @typeParam Options `typeof` the options. Their `schemas` are the shared schemas that `$ref` may name.
 * @typeParam Loaded `false` for the model before `load` runs, as `parse` and `bind` give it.
 */
export type Bound<Schema, Options = object, Loaded extends boolean = true> = RootModel<
  Schema,
  Options,
  [],
  Loaded extends true ? 'loaded' : 'converted'
>

/**
 * Gives `request.body`, `query`, `params` and `headers` their bound types.
 *
 * @typeParam Options `typeof` the plugin's options.
 * @typeParam References The shared schemas that `$ref` may name, as a tuple or as `{ references: [...] }`.
 * @example
 * const app = Fastify().withTypeProvider<BindingTypeProvider<typeof options, [typeof card]>>()
 */
export interface BindingTypeProvider<Options = object, References = []> extends FastifyTypeProvider {
  validator: RootModel<SchemaOfEachMediaType<this['schema']>, Options, References, 'loaded'>
  serializer: RootModel<this['schema'], Options, References, 'response'>
}

type RootModel<Schema, Options, References, At extends Stage> = unknown extends Schema
  ? unknown
  : Schema extends object | boolean
    ? Model<[RootNode<Schema>], Setting<Options, SharedSchemas<Options> | SharedSchemas<References>, At>>
    : unknown

type SchemaOfEachMediaType<Schema> = Schema extends { content: Record<string, { schema: unknown }> }
  ? Schema['content'][keyof Schema['content']]['schema']
  : Schema

type SharedSchemas<Holder> = Holder extends readonly unknown[]
  ? Holder[number]
  : Holder extends { schemas: infer Schemas } | { references: infer Schemas }
    ? SharedSchemas<Schemas>
    : never
