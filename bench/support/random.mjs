/** A seeded source of test data, so that every run and every process sees the same bodies. */
export function createRandom(seed) {
  // Scrambled, since neighbouring seeds would otherwise start with nearly the same values.
  let state = Math.imul(seed, 0x9e3779b1)
  const fraction = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return state / 2 ** 32
  }
  const integer = (min, max) => min + Math.floor(fraction() * (max - min + 1))
  return {
    integer,
    boolean: () => fraction() < 0.5,
    pick: (values) => values[integer(0, values.length - 1)],
    digits: (count) => times(count, () => integer(0, 9)).join(''),
    shuffled: (values) =>
      values
        .map((value) => ({ value, rank: fraction() }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ value }) => value),
  }
}

export function times(count, create) {
  return Array.from({ length: count }, (_, index) => create(index))
}
