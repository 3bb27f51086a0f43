const threeDigits = new Intl.NumberFormat('en-GB', { maximumSignificantDigits: 3 })

/** Writes a value in the largest of `units` that it fills, each a thousand times the one before. */
function inUnits(value, [unit, ...largerUnits]) {
  if (Math.abs(value) >= 999.5 && largerUnits.length > 0) return inUnits(value / 1000, largerUnits)
  return `${threeDigits.format(value)} ${unit}`
}

export const size = (bytes) => inUnits(bytes, ['B', 'KB', 'MB'])
export const duration = (microseconds) => inUnits(microseconds, ['µs', 'ms', 's'])
export const count = (value) => threeDigits.format(value)
export const ratio = (value) => value.toFixed(value < 10 ? 2 : 1)
export const percent = (share) => `${Math.round(share * 100)}%`
export const verdict = (isMet) => (isMet ? 'met' : 'missed')
