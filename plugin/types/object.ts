import type { Model } from './model.js'
import type { EveryKeyword, HasFalse, HasKeyword, NodesUnder, OneOrEach, PartsOf, PropertyNodes } from './parts.js'
import type { ChildNode, SchemaNode } from './references.js'
import type { Setting } from './setting.js'

export type ObjectShape<Parts extends SchemaNode[], In extends Setting> = Merged<
  { [Key in PresentKeys<Parts, In>]: Model<PropertyNodes<Parts, Key>, In> } & {
    [Key in Exclude<DeclaredKeys<Parts>, PresentKeys<Parts, In>>]?: Model<PropertyNodes<Parts, Key>, In>
  } & OtherKeys<Parts, In>
>

// The empty intersection makes editors show the properties in place of this name.
type Merged<Members> = { [Key in keyof Members]: Members[Key] } & {}

type DeclaredKeys<Parts extends SchemaNode[]> = KeysOfEach<EveryKeyword<Parts, 'properties'>>

type KeysOfEach<Properties> = Properties extends unknown ? keyof Properties : never

type PresentKeys<Parts extends SchemaNode[], In extends Setting> =
  | LiteralKeys<OneOrEach<EveryKeyword<Parts, 'required'>>>
  | (In['stage'] extends 'response' ? never : KeysWithDefault<DeclaredKeys<Parts>, Parts, In>)

type LiteralKeys<Key> = Key extends string ? (string extends Key ? never : Key) : never

type KeysWithDefault<Key, Parts, In extends Setting> = Key extends PropertyKey
  ? PartsOf<PropertyNodes<Parts, Key>, In['shared']> extends infer Property extends SchemaNode[]
    ? HasKeyword<Property, 'default'> extends true
      ? Key
      : never
    : never
  : never

type OtherKeys<Parts extends SchemaNode[], In extends Setting> = [DeclaredKeys<Parts>] extends [never]
  ? MapKeys<Parts, In>
  : IsOpen<Parts, In> extends true
    ? { [key: string]: unknown }
    : unknown

/**
 * TypeBox leaves the index signature out. So does a response, where it would turn class instances and interfaces
 * away.
 */
type IsOpen<Parts extends SchemaNode[], In extends Setting> = In['stage'] extends 'response'
  ? false
  : HasKeyword<Parts, '~kind'> extends true
    ? false
    : HasKeyword<Parts, 'patternProperties'> extends true
      ? true
      : IsClosed<Parts> extends true
        ? false
        : true

type IsClosed<Parts extends SchemaNode[]> = HasFalse<
  EveryKeyword<Parts, 'additionalProperties'> | EveryKeyword<Parts, 'unevaluatedProperties'>
>

type MapKeys<Parts extends SchemaNode[], In extends Setting> =
  HasKeyword<Parts, 'patternProperties'> extends true
    ? { [key: string]: PatternValues<Parts[number], In> | AdditionalValues<Parts, In> }
    : IsClosed<Parts> extends true
      ? unknown
      : HasKeyword<Parts, 'additionalProperties'> extends true
        ? { [key: string]: AdditionalValues<Parts, In> }
        : In['stage'] extends 'response'
          ? unknown
          : { [key: string]: unknown }

type AdditionalValues<Parts extends SchemaNode[], In extends Setting> =
  HasKeyword<Parts, 'additionalProperties'> extends true ? Model<NodesUnder<Parts, 'additionalProperties'>, In> : never

type PatternValues<Part, In extends Setting> =
  Part extends SchemaNode<{ patternProperties: infer Patterns }>
    ? { [Pattern in keyof Patterns]: Model<[ChildNode<Part, Patterns[Pattern]>], In> }[keyof Patterns]
    : never
