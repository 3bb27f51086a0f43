/**
 * How far along the chain a value is. `checked` is what `x-convert: false` leaves, and `response` is a value on its
 * way to the serializer.
 */
export type Stage = 'checked' | 'converted' | 'loaded' | 'response'

/** What holds for a node and for all below it. */
export interface Setting<Options = unknown, Shared = unknown, At extends Stage = Stage> {
  options: Options
  /** The union of the shared schemas. */
  shared: Shared
  stage: At
}

/** An option's value, or `never` when it is not certain to be set. */
export type Option<In extends Setting, Name extends string> =
  In['options'] extends Record<Name, infer Value> ? Value : never
