export type Fields = Record<string, unknown>

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** A file, a stream or a date: an object that is handed on whole and never taken apart. */
export function isOpaque(value: object): boolean {
  if (Object.getPrototypeOf(value) === Object.prototype) return false
  return (
    ArrayBuffer.isView(value) ||
    value instanceof Date ||
    value instanceof Blob ||
    typeof (value as Fields).pipe === 'function'
  )
}

export function ownValue(fields: Fields, key: string): unknown {
  return Object.hasOwn(fields, key) ? fields[key] : undefined
}

/** Assignment that never sets a prototype. */
export function setField(fields: Fields, key: string, value: unknown): void {
  if (key !== '__proto__') fields[key] = value
  else Object.defineProperty(fields, key, { value, writable: true, enumerable: true, configurable: true })
}

/** Makes plain objects, as `{}` does, but V8 learns how much room those of one constructor need. */
export function plainConstructor(): new () => Fields {
  function plain(): void {}
  plain.prototype = Object.prototype
  return plain as unknown as new () => Fields
}

export function foldCase(text: string): string {
  return text.toLowerCase()
}

export function escapePointer(segment: string): string {
  return segment.replaceAll('~', '~0').replaceAll('/', '~1')
}

export function parsePointer(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((segment: string): string => segment.replaceAll('~1', '/').replaceAll('~0', '~'))
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function'
}

export function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined
  return (): Value => {
    made ??= { value: make() }
    return made.value
  }
}

interface Store<Key, Value> {
  get(key: Key): Value | undefined
  set(key: Key, value: Value): unknown
}

export function cached<Key, Value>(store: Store<Key, Value>, key: Key, make: () => Value): Value {
  let value = store.get(key)
  if (value === undefined) {
    value = make()
    store.set(key, value)
  }
  return value
}
