import { MOST_ATTENDEES } from './model.mjs'

const ATTENDEE_KEY = /^attendees\[(\d+)\]/
const CHOICES = new Set(['course', 'payment', 'payment.method'])

/** The name of the field that a fault is about: `/attendees/1/age` is `attendees[1].age`. */
function fieldOf({ instancePath, params }) {
  const pointer = params.missingProperty ? `${instancePath}/${params.missingProperty}` : instancePath
  return pointer
    .slice(1)
    .replace(/\/(\d+)/g, '[$1]')
    .replaceAll('/', '.')
}

/** The binder's messages are written for programmers, so the commonest are put in everyday words. */
function messageOf(field, { keyword, params, message }) {
  if (CHOICES.has(field)) return 'must be chosen'
  if (keyword === 'required') return 'must be filled in'
  if (keyword === 'minimum') return `must be ${params.limit} or more`
  if (keyword === 'maximum') return `must be ${params.limit} or less`
  if (params.type === 'integer') return 'must be a whole number'
  return params.format === 'email' ? 'must be an email address, such as name@example.com' : message
}

/** What the page shows: the text as it was typed, the first message for each field, and the attendees' indexes. */
export class Form {
  constructor(sent, faults = []) {
    this.typed = new Map(Object.entries(sent ?? {}))
    this.messages = new Map()
    for (const fault of faults) {
      const field = fieldOf(fault)
      if (!this.messages.has(field)) this.messages.set(field, messageOf(field, fault))
    }
    const indexes = [...this.typed.keys()].flatMap((key) => ATTENDEE_KEY.exec(key)?.[1] ?? []).map(Number)
    this.rows = indexes.length === 0 ? [0] : [...new Set(indexes)].slice(0, MOST_ATTENDEES)
  }

  text(field) {
    const value = this.typed.get(field)
    return typeof value === 'string' ? value : ''
  }

  addRow() {
    if (this.rows.length >= MOST_ATTENDEES) return
    this.rows.push(Math.max(...this.rows) + 1)
    this.focus = `attendees[${this.rows.at(-1)}].name`
  }

  /** Indexes give order only, so the other rows keep theirs. */
  removeRow(index) {
    if (this.rows.length > 1) this.rows = this.rows.filter((row) => row !== index)
    this.focus = `attendees[${this.rows.at(-1)}].name`
  }
}
