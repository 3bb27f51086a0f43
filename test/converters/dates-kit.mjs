import assert from 'node:assert/strict'
import { createRequire } from 'node:module'
import { createDateConverter } from '../../dist/converters/dates/index.js'

const { fullFormats } = createRequire(import.meta.url)('ajv-formats/dist/formats.js')

class Refused extends Error {}

export const context = {
  fail(message) {
    throw new Refused(message)
  },
  source: 'json',
  request: undefined,
  raw: undefined,
}

export const settingsFor = (format, options) => ({ format, pattern: undefined, maxLength: 100, ...options })

/** What `run` returns, or `{ refused: message }`. */
export function attempt(run) {
  try {
    return run()
  } catch (error) {
    if (!(error instanceof Refused)) throw error
    assert.match(error.message, /^must /)
    return { refused: error.message }
  }
}

/** A function from text to its cleaned form or `{ refused }`, which checks that every entry point agrees. */
function cleaner(format, options) {
  const converter = createDateConverter(settingsFor(format, options))
  const textConverter = createDateConverter(settingsFor(format, { ...options, as: 'string' }))
  return (text) => {
    const iso = attempt(() => converter.clean(text, context))
    if (iso.refused) {
      assert.equal(converter.shortcut(text), undefined, text)
      assert.equal(textConverter.shortcut(text), undefined, text)
      assert.equal(converter.stretches(text), false, text)
      return iso
    }
    assert.ok(fullFormats[format].validate(iso), `${text} gave ${iso}`)
    assert.deepEqual(converter.convert(iso, context), new Date(iso), text)
    assert.deepEqual(converter.shortcut(text), new Date(iso), text)
    assert.equal(textConverter.convert(iso, context), iso, text)
    assert.equal(textConverter.shortcut(text), iso, text)
    return iso
  }
}

export const day = (options) => cleaner('date', options)
export const moment = (options) => cleaner('date-time', options)

export function binds(t, clean, expected, texts) {
  for (const text of texts) t.equal(clean(text), expected, text)
}

export function refuses(t, clean, message, texts) {
  for (const text of texts) t.match(clean(text), { refused: message }, `refuses ${JSON.stringify(text)}`)
}
