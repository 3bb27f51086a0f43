/** Turns a parser into one that returns the error it must throw, so that refusing can be timed. */
export function expectingRefusal(parse, errorClass) {
  return (bytes) => {
    try {
      parse(bytes)
    } catch (error) {
      if (error instanceof errorClass) return error
      throw error
    }
    throw new Error('A faulty body was accepted')
  }
}
