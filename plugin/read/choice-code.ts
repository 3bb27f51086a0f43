import { shortlistOf } from '../bind/shortlists.js'
import { variantFor } from '../bind/tagged.js'
import { OBJECT } from '../plan/kinds.js'
import type { PlanNode } from '../plan/node.js'
import type { Settings } from '../plan/settings.js'
import { type Code, joined, js } from './code.js'
import { handOver } from './handover.js'
import { matchTexts, spelledBytes } from './matching.js'
import { nodeForKind, type Scope } from './scope.js'
import { findValue, readText } from './tokens.js'

/** A choice that the text under one key decides. */
export interface Dispatch {
  readonly key: string
  readonly texts: readonly string[]
  readonly branchFor: (text: string) => PlanNode | undefined
}

export function dispatchOf({ choice }: PlanNode, settings: Settings): Dispatch | undefined {
  if (!choice || choice.kind === 'conditional') return undefined
  if (choice.kind === 'tagged') {
    const { tag, tags } = choice
    if (!('node' in tag) || tag.from || tag.node.cleaners.length > 0) return undefined
    return { key: tag.key, texts: tags, branchFor: (text: string) => variantFor(choice, text) }
  }
  const { telltale } = shortlistOf(choice, OBJECT, settings, false)
  if (!telltale) return undefined
  const branchFor = (text: string): PlanNode | undefined => {
    const [only, ...others] = telltale.branchesFor(text) ?? []
    // The branch must declare the key, since its reader is what notices the key being sent twice.
    return others.length === 0 && only?.object?.byKey.has(telltale.key) ? only : undefined
  }
  return { key: telltale.key, texts: telltale.values, branchFor }
}

/** Looks ahead for the tag, and then reads the object from its start as that branch. */
export function choiceReader(node: PlanNode, { key, texts, branchFor }: Dispatch, scope: Scope): Code {
  const readers = new Map<PlanNode | undefined, [number, Code]>()
  for (const branch of node.choice?.branches ?? []) {
    const reader = scope.readerOf(nodeForKind(branch, OBJECT, scope.settings), OBJECT)
    if (reader) readers.set(branch, [readers.size, reader])
  }
  const indexFor = (text: string): number => readers.get(branchFor(text))?.[0] ?? -1
  const actions = texts.map((text: string) => [text, (): Code => js`index = ${indexFor(text)};`] as const)
  const cases = [...readers.values()].map(
    ([index, reader]) => js`case ${index}: return ${reader}(cursor, at, depth, whole);\n`,
  )
  return js`function (cursor, at, depth, whole) {
    const bytes = cursor.bytes, words = cursor.words, tag = ${findValue}(cursor, at, ${new Uint8Array(spelledBytes(key))});
    if (tag >= 0 && bytes[tag] === 0x22) {
      let index = -1;
      ${matchTexts(js`tag`, actions)}
      if (index < 0) index = ${indexFor}(${readText}(cursor, tag));
      switch (index) { ${joined(cases)} }
    }
    return ${handOver}(cursor, at, depth, whole);
  }`
}
