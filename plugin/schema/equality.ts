import { type Fields, isOpaque } from '../values.js'

/** Numbers JSON values so that equal ones get the same number, in time linear in their size. */
class Identities {
  private readonly numbers = new Map<unknown, number>()
  private readonly inProgress = new Set<object>()

  of(value: unknown): number {
    if (typeof value === 'string') return this.numberFor(`"${value}`)
    if (typeof value !== 'object' || value === null) return this.numberFor(value)
    if (isOpaque(value) || this.inProgress.has(value)) return this.numberFor(value)
    this.inProgress.add(value)
    const members = Array.isArray(value)
      ? value.map((item: unknown): number => this.of(item))
      : Object.keys(value)
          .sort()
          .map((key: string): string => `${this.of(key)}:${this.of((value as Fields)[key])}`)
    this.inProgress.delete(value)
    return this.numberFor(`${Array.isArray(value) ? '[' : '{'}${members.join()}`)
  }

  private numberFor(key: unknown): number {
    const known = this.numbers.get(key)
    if (known !== undefined) return known
    this.numbers.set(key, this.numbers.size)
    return this.numbers.size - 1
  }
}

/** The indexes of the first two equal items. Ajv's own search is quadratic, and calls a sent `valueOf`. */
export function findDuplicate(items: readonly unknown[]): [number, number] | undefined {
  const identities = items.some((item: unknown): boolean => typeof item === 'object') ? new Identities() : undefined
  const indexes = new Map<unknown, number>()
  for (let index = 0; index < items.length; index++) {
    const identity = identities ? identities.of(items[index]) : items[index]
    const earlier = indexes.get(identity)
    if (earlier !== undefined) return [earlier, index]
    indexes.set(identity, index)
  }
  return undefined
}

export function isEqual(expected: unknown, value: unknown): boolean {
  if (expected === value) return true
  if (typeof expected !== 'object' || typeof value !== 'object' || expected === null || value === null) return false
  const keys = Object.keys(expected)
  return (
    Array.isArray(expected) === Array.isArray(value) &&
    keys.length === Object.keys(value).length &&
    keys.every(
      (key: string): boolean => Object.hasOwn(value, key) && isEqual((expected as Fields)[key], (value as Fields)[key]),
    )
  )
}
