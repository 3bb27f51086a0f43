import type { Branches, MappedChildren } from './branches.js'
import type { ConverterResult } from './converters.js'
import type { Built, MappingOf, VariantsOf } from './mappings.js'
import type { Keyword, Otherwise, PartsOf } from './parts.js'
import type { RootNode, SchemaNode } from './references.js'
import type { Option, Setting } from './setting.js'
import type { Shape } from './shape.js'

/** The type of the value that all these nodes describe. It mirrors the precedence of the plan. */
export type Model<Nodes, In extends Setting, Common = []> =
  PartsOf<Nodes, In['shared']> extends infer Own extends SchemaNode[]
    ? Common extends SchemaNode[]
      ? ModelOfParts<[...Own, ...Common], StagedBy<Own, In>>
      : never
    : never

type StagedBy<Parts, In extends Setting> = In['stage'] extends 'response'
  ? In
  : false extends Keyword<Parts, 'x-convert'>
    ? Setting<In['options'], In['shared'], 'checked'>
    : In

type ModelOfParts<Parts extends SchemaNode[], In extends Setting> = (
  In['stage'] extends 'converted' | 'loaded'
    ? ConverterResult<Parts, In>
    : never
) extends infer Result
  ? [Result] extends [never]
    ? Unconverted<Parts, In>
    : KeepingNull<Result, Unconverted<Parts, Setting<In['options'], In['shared'], 'checked'>>>
  : never

type Unconverted<Parts extends SchemaNode[], In extends Setting> =
  Otherwise<Branches<Parts>, MappedChildren<Parts, In['shared']>> extends infer Branch
    ? [Branch] extends [never]
      ? Single<Parts, In>
      : BranchModel<Branch, In>
    : never

type BranchModel<Branch, In extends Setting> = Branch extends { nodes: infer Nodes; common: infer Common }
  ? Model<Nodes, In, Common>
  : never

type Single<Parts extends SchemaNode[], In extends Setting> = (
  In['stage'] extends 'converted' | 'loaded'
    ? MappingOf<Parts, Option<In, 'types'>>
    : never
) extends infer Mapping
  ? [Mapping] extends [never]
    ? Shape<Parts, In>
    : Mapped<Mapping, Parts, In>
  : never

type Mapped<Mapping, Parts extends SchemaNode[], In extends Setting> = Mapping extends { variants: object }
  ? Mapped<VariantsOf<Mapping>, WithFieldsOf<Mapping, Parts, In>, In>
  : [Built<Mapping>] extends [never]
    ? Shape<WithFieldsOf<Mapping, Parts, In>, In>
    : KeepingNull<Built<Mapping>, Shape<Parts, In>>

type WithFieldsOf<Mapping, Parts extends SchemaNode[], In extends Setting> = Mapping extends { schema: infer Schema }
  ? PartsOf<[RootNode<Schema>], In['shared']> extends infer Own extends SchemaNode[]
    ? [...Own, ...Parts]
    : never
  : Parts

/** `null` skips converters, so it stays wherever the schema names it. */
type KeepingNull<Found, Checked> = Found extends [infer Result]
  ? unknown extends Checked
    ? Result
    : [Checked] extends [null]
      ? Checked
      : Result | Extract<Checked, null>
  : never
