/** A seeded source of choices (mulberry32). */
export function createRandom(seed) {
  let state = seed | 0
  const next = () => {
    state = (state + 0x6d2b79f5) | 0
    let bits = Math.imul(state ^ (state >>> 15), 1 | state)
    bits = (bits + Math.imul(bits ^ (bits >>> 7), 61 | bits)) ^ bits
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32
  }
  const int = (least, most) => least + Math.floor(next() * (most - least + 1))
  const pick = (items) => items[int(0, items.length - 1)]
  const times = (least, most, make) => Array.from({ length: int(least, most) }, (_, index) => make(index))
  const shuffled = (items) =>
    items
      .map((item) => [next(), item])
      .sort(([first], [second]) => first - second)
      .map(([, item]) => item)

  /** One to three edits of a text: a piece put in or over it, a stretch cut or repeated, or the end lost. */
  function damage(original, pieces) {
    let text = original
    for (let edits = pick([1, 1, 1, 2, 3]); edits > 0; edits--) {
      const at = int(0, text.length)
      const [before, after] = [text.slice(0, at), text.slice(at)]
      text = pick([
        () => before + pick(pieces) + after,
        () => before + pick(pieces) + after.slice(1),
        () => before + after.slice(int(1, 3)),
        () => before + after.slice(0, int(1, 12)) + after,
        () => (next() < 0.3 ? before : before + pick(pieces) + after),
      ])()
    }
    return text
  }

  return { int, pick, times, shuffled, damage, chance: (share) => next() < share }
}
