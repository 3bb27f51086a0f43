import type Ajv from 'ajv/dist/core.js'
import { SetupError } from '../errors.js'
import { cached, isObject, parsePointer } from '../values.js'
import { type Draft, draftOf, type Place, resolveUri, SchemaDocument } from './place.js'

/** A scope's shared schemas, and the rules by which a `$ref` finds one. */
export class Library {
  private readonly shared: SchemaDocument[] = []
  private readonly addresses = new Map<string, Place>()

  constructor(
    schemas: readonly unknown[],
    private readonly ajv: Ajv,
  ) {
    for (const schema of schemas) this.share(schema)
  }

  find(from: Place, reference: string): Place | undefined {
    const { address, fragment } = resolveUri(from.base, reference)
    const place = this.findAt(from.document, address, fragment)
    const { host } = from.document
    return place ?? (host && this.find(host.root, reference))
  }

  resolve(from: Place, reference: unknown): Place {
    const place = typeof reference === 'string' ? this.find(from, reference) : undefined
    if (place) return place
    throw new SetupError(
      from.path,
      `can't resolve reference ${JSON.stringify(reference)}. Correct the $ref, or share that schema with addSchema (the "schemas" option of createBinder)`,
    )
  }

  /** Every place with a type name that is in sight of `from`, the nearest first. */
  namedPlaces(from: Place): Place[] {
    const documents = new Set([from.document, ...this.shared])
    return [...documents].flatMap((document: SchemaDocument): Place[] => document.named)
  }

  /** The draft that the place's `$schema` selects, if it has one. */
  draftAt(place: Place): Draft | undefined {
    if (place.metaSchema === undefined) return undefined
    if (/json-schema\.org\/schema#?$/.test(place.metaSchema)) return 7
    if (place.metaSchema.includes('spec.openapis.org/oas/3.1')) return 2020
    const draft = draftOf(place.metaSchema) ?? draftOf(this.find(place, place.metaSchema)?.metaSchema ?? '')
    if (draft !== undefined) return draft
    throw new SetupError(
      place.path,
      `unknown $schema "${place.metaSchema}". Use the address of draft-04, draft-06, draft-07, 2019-09 or 2020-12`,
    )
  }

  private findAt(document: SchemaDocument, address: string, fragment: string): Place | undefined {
    const isPointer = fragment === '' || fragment.startsWith('/')
    const key = isPointer ? address : `${address}#${fragment}`
    const start = document.addresses.get(key) ?? this.addresses.get(key) ?? this.borrowFromAjv(key)
    const place = isPointer ? start?.descend(parsePointer(decodeFragment(fragment))) : start
    return place?.value === undefined ? undefined : place
  }

  /** Meta-schemas, and schemas that the app gave straight to Ajv. */
  private borrowFromAjv(address: string): Place | undefined {
    const schema = Object.hasOwn(this.ajv.schemas, address) ? this.ajv.schemas[address]?.schema : undefined
    return schema === undefined ? undefined : cached(this.addresses, address, (): Place => this.share(schema).root)
  }

  private share(schema: unknown): SchemaDocument {
    const id = isObject(schema) ? (schema.$id ?? schema.id ?? '') : ''
    const document = new SchemaDocument(schema, String(id).replace(/#$/, ''))
    this.shared.push(document)
    for (const [address, place] of document.addresses) {
      const isOwnAddress = place === document.root
      if (address !== '' && (isOwnAddress || !this.addresses.has(address))) this.addresses.set(address, place)
    }
    return document
  }
}

function decodeFragment(fragment: string): string {
  try {
    return decodeURIComponent(fragment)
  } catch {
    // A bare "%" in a key was meant as itself.
    return fragment
  }
}
