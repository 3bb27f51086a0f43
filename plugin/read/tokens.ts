import { isPadding, trimText } from '../../converters/trim.js'
import { type Cursor, giveUp } from './cursor.js'

export const QUOTE = 0x22
const BACKSLASH = 0x5c
export const SPACE = 0x20
const HIGH_BITS = 0x80808080 | 0
/** Up to this many bytes, decoding here beats a call into Node. */
const SHORT_TEXT = 40

export function skipSpace(bytes: Buffer, start: number): number {
  let position = start
  let byte = bytes[position]
  while (byte === SPACE || byte === 0x0a || byte === 0x0d || byte === 0x09) byte = bytes[++position]
  return position
}

function firstFlagged(flags: number): number {
  return (31 - Math.clz32(flags & -flags)) >> 3
}

/** Flags each byte of a word that is a quote, a backslash or a control character. Only the lowest flag is sure. */
function flagStops(word: number): number {
  return (
    ((word - 0x20202020) | ((word ^ 0x22222222) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & ~word & HIGH_BITS
  )
}

/** The first byte from `start` that ends plain ASCII text, four at a time. */
export function endOfAscii(words: DataView, start: number): number {
  for (let position = start; ; position += 4) {
    const word = words.getInt32(position, true)
    const flags = flagStops(word) | (word & HIGH_BITS)
    if (flags !== 0) return position + firstFlagged(flags)
  }
}

export function endOfUnescaped(words: DataView, start: number): number {
  for (let position = start; ; position += 4) {
    const flags = flagStops(words.getInt32(position, true))
    if (flags !== 0) return position + firstFlagged(flags)
  }
}

/** The closing quote of the string that `start` is in. */
export function closingQuote({ bytes, words }: Cursor, start: number): number {
  let position = endOfUnescaped(words, start)
  while (bytes[position] === BACKSLASH) position = endOfUnescaped(words, position + (bytes[position + 1] === 0 ? 1 : 2))
  return bytes[position] === QUOTE ? position : giveUp()
}

function decodeShort(bytes: Buffer, start: number, end: number): string {
  const codes: number[] = []
  for (let position = start; position < end; ) {
    const lead = bytes[position++] as number
    if (lead < 0x80) codes.push(lead)
    else if (lead < 0xe0) codes.push(((lead & 0x1f) << 6) | ((bytes[position++] as number) & 0x3f))
    else if (lead >= 0xf0) return bytes.toString('utf8', start, end)
    else
      codes.push(
        ((lead & 0x0f) << 12) | (((bytes[position++] as number) & 0x3f) << 6) | ((bytes[position++] as number) & 0x3f),
      )
  }
  return String.fromCharCode.apply(null, codes)
}

/** A string that has an escape or a non-ASCII character at `stop`. */
function readRichText(cursor: Cursor, quote: number, stop: number): string {
  const { bytes, words } = cursor
  let isAscii = true
  let position = stop
  let isEscaped = false
  for (let byte = bytes[position] as number; byte !== QUOTE; byte = bytes[position] as number) {
    if (byte === BACKSLASH) {
      isEscaped = true
      if ((bytes[++position] as number) < SPACE) giveUp()
    } else if (byte < SPACE) giveUp()
    else isAscii = false
    position = isAscii ? endOfAscii(words, position + 1) : endOfUnescaped(words, position + 1)
  }
  cursor.position = position + 1
  if (isEscaped)
    return JSON.parse(isAscii ? cursor.ascii(quote, position + 1) : bytes.toString('utf8', quote, position + 1))
  return position - quote <= SHORT_TEXT
    ? decodeShort(bytes, quote + 1, position)
    : bytes.toString('utf8', quote + 1, position)
}

export function readText(cursor: Cursor, quote: number): string {
  const end = endOfAscii(cursor.words, quote + 1)
  if (cursor.bytes[end] !== QUOTE) return readRichText(cursor, quote, end)
  cursor.position = end + 1
  return cursor.ascii(quote + 1, end)
}

/** As `trimText(readText(…))`, with one string made and not two. */
export function readTrimmedText(cursor: Cursor, quote: number): string {
  const { bytes } = cursor
  let start = quote + 1
  let end = endOfAscii(cursor.words, start)
  if (bytes[end] !== QUOTE) return trimText(readRichText(cursor, quote, end))
  cursor.position = end + 1
  while (isPadding(bytes[start] as number)) start++
  while (end > start && isPadding(bytes[end - 1] as number)) end--
  return cursor.ascii(start, end)
}
