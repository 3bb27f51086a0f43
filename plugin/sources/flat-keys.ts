import { type Complaint, leavesOf, type PlanNode } from '../plan/node.js'
import type { Settings } from '../plan/settings.js'
import { cached, type Fields, ownValue, setField } from '../values.js'
import { depthComplaint, limitComplaint, type Path } from './fault.js'
import {
  declaredSpelling,
  declaresKey,
  dropsKey,
  isFreeForm,
  itemShape,
  nests,
  propertyShape,
  type Shape,
  takesList,
} from './key-shapes.js'

export type Report = (path: Path, complaint: Complaint) => void

const WELL_FORMED_START = /^[^.[\]]+(?=[.[])/
const SEGMENT = /\.([^.[\]]+)|\[([^[\]]*)\]/y
const INDEX = /^\d+$/
const MIXED: Complaint = {
  keyword: 'type',
  schemaPath: '#',
  params: {},
  message: 'must be sent as one of a value, a list or an object, not as several',
}
const FORBIDDEN: Complaint = {
  keyword: 'propertyNames',
  schemaPath: '#',
  params: {},
  message: 'must NOT hold a forbidden prototype property',
}

/** The index that the client gave each item of a list, for errors to point at. */
export const sentIndexes = new WeakMap<readonly unknown[], readonly number[]>()

interface Segment {
  readonly name: string
  /** Where the name starts in the key. */
  readonly start: number
  readonly isBracketed: boolean
}

/** Everything sent under one prefix. */
class Branch {
  values: unknown[] | undefined
  named: Fields | undefined
  indexed: Map<number, Branch> | undefined
  appended: Branch[] | undefined
  /** Under `ignoreCase`, how each declared key was first spelled, so that `to.a` and `To.b` make one object. */
  private firstSpellings: Map<string, string> | undefined

  add(value: unknown): void {
    this.values ??= []
    this.values.push(value)
  }

  child(name: string): Branch {
    this.named ??= {}
    const child = (ownValue(this.named, name) as Branch | undefined) ?? new Branch()
    setField(this.named, name, child)
    return child
  }

  firstSpelling(name: string, declared: string): string {
    this.firstSpellings ??= new Map()
    return cached(this.firstSpellings, declared, (): string => name)
  }

  item(index: number): Branch {
    this.indexed ??= new Map()
    const item = this.indexed.get(index) ?? new Branch()
    this.indexed.set(index, item)
    return item
  }

  appendedItem(position: number): Branch {
    this.appended ??= []
    this.appended[position] ??= new Branch()
    return this.appended[position]
  }

  toValue(path: (string | number)[], report: Report): unknown {
    const below = (key: string | number, branch: Branch): unknown => {
      path.push(key)
      const value = branch.toValue(path, report)
      path.pop()
      return value
    }
    const { values = [], named, indexed, appended } = this
    if (named) {
      if (values.length > 0 || indexed || appended) report([...path], MIXED)
      for (const name of Object.keys(named)) setField(named, name, below(name, named[name] as Branch))
      return named
    }
    // A branch has no values where its key was refused.
    if (!indexed && !appended) return values.length <= 1 ? values[0] : values.flat()
    const indexes = [...(indexed?.keys() ?? [])].sort((first: number, second: number): number => first - second)
    const items = [
      ...indexes.map((index: number): unknown => below(index, indexed?.get(index) as Branch)),
      ...(appended ?? []).map((item: Branch, position: number): unknown => below(indexes.length + position, item)),
      ...values.flat(),
    ]
    sentIndexes.set(items, indexes)
    return items
  }
}

/** Undefined for a key with no nesting, or with broken brackets. It stops one segment past `most`. */
function splitKey(key: string, most: number): Segment[] | undefined {
  const head = WELL_FORMED_START.exec(key)?.[0]
  if (head === undefined) return undefined
  const segments: Segment[] = [{ name: head, start: 0, isBracketed: false }]
  for (SEGMENT.lastIndex = head.length; SEGMENT.lastIndex < key.length && segments.length <= most; ) {
    const match = SEGMENT.exec(key)
    if (!match) return undefined
    segments.push({ name: match[1] ?? match[2] ?? '', start: match.index + 1, isBracketed: match[1] === undefined })
  }
  return segments
}

/** Gathers flat keys such as `lines[0].qty` into a tree, as far as the schema nests. */
class Nester {
  readonly root = new Branch()

  constructor(
    private readonly limits: Settings['limits'],
    private readonly report: Report,
  ) {}

  /** `headShape` is given where the caller wants this key nested, whatever `rootShape` says. */
  place(key: string, value: unknown, rootShape: Shape, headShape?: Shape): void {
    const segments = splitKey(key, this.limits.depth)
    if (!segments) {
      this.root.child(key).add(value)
      return
    }
    // Each value of `a[].b` goes to an item of its own.
    const isSpread = Array.isArray(value) && segments.some(({ name }: Segment): boolean => name === '')
    for (const [position, each] of (isSpread ? value : [value]).entries()) {
      if (!this.follow(key, segments, rootShape, headShape, position, each)) return
    }
  }

  private follow(
    key: string,
    segments: Segment[],
    rootShape: Shape,
    headShape: Shape | undefined,
    position: number,
    value: unknown,
  ): boolean {
    const refuse = (level: number, complaint: Complaint): false => {
      this.report(
        segments.slice(0, level).map(({ name }: Segment): string => name),
        complaint,
      )
      return false
    }
    const { depth, indexDigits } = this.limits
    let branch = this.root
    let shape = rootShape
    for (const [level, { name, start, isBracketed }] of segments.entries()) {
      if (level >= depth) return refuse(1, depthComplaint(depth))
      if (level > 0 && name === '__proto__') return refuse(level, FORBIDDEN)
      if (name === '' || (level > 0 && INDEX.test(name) && takesList(shape) && !declaresKey(shape, name))) {
        if (name.length > indexDigits) {
          return refuse(
            level,
            limitComplaint('indexDigits', indexDigits, `must NOT have a list index of more than ${indexDigits} digits`),
          )
        }
        branch = name === '' ? branch.appendedItem(position) : branch.item(Number(name))
        shape = itemShape(shape, name === '' ? position : Number(name))
        continue
      }
      const next = segments[level + 1]
      const below = (level === 0 && headShape) || propertyShape(shape, name)
      const isWanted = level === 0 ? headShape !== undefined : isFreeForm(shape)
      // A declared scalar with brackets nests too, so that it is refused and not passed over.
      const goesOn =
        isWanted || nests(below) || dropsKey(shape, name) || (next?.isBracketed === true && below.length > 0)
      if (next && !isBracketed && (!goesOn || declaresKey(shape, key.slice(start)))) {
        branch = branch.child(key.slice(start))
        break
      }
      const declared = next && declaredSpelling(shape, name)
      branch = branch.child(declared ? branch.firstSpelling(name, declared) : name)
      shape = below
    }
    branch.add(value)
    return true
  }
}

function isNestedKey(key: string): boolean {
  return key.includes('[') || key.includes('.')
}

export function nestKeys(flat: Fields, node: PlanNode, limits: Settings['limits'], report: Report): Fields {
  const keys = Object.keys(flat)
  if (!keys.some(isNestedKey)) return flat
  const nester = new Nester(limits, report)
  for (const key of keys) nester.place(key, flat[key], leavesOf(node))
  return nester.root.toValue([], report) as Fields
}

/** The keys that start with `head`, nested for the node that `x-from` binds them to. The others are left as they are. */
export function nestKeysUnder(
  flat: Fields,
  isHead: (name: string) => boolean,
  shape: Shape,
  limits: Settings['limits'],
  report: Report,
): Fields {
  const keys = Object.keys(flat)
  if (!keys.some(isNestedKey)) return flat
  const nester = new Nester(limits, report)
  for (const key of keys) {
    if (isHead(WELL_FORMED_START.exec(key)?.[0] ?? key)) nester.place(key, flat[key], [], shape)
    else nester.root.child(key).add(flat[key])
  }
  return nester.root.toValue([], report) as Fields
}
