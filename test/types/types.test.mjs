import t from 'tap'
import { compile } from './compiler.mjs'

t.test('the type tests compile', async (t) => {
  t.strictSame(compile(import.meta.dirname), { status: 0, errors: '' })
})
