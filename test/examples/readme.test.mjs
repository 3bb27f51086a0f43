import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import t from 'tap'

const root = new URL('../../', import.meta.url)
const read = (path) => readFileSync(new URL(path, root), 'utf8')
const squeeze = (text) => text.replace(/\s+/g, ' ').trim()
const blocks = [...read('README.md').matchAll(/^```js\n(.*?)^```/gms)].map(([, block]) => block)
const [example, before, after, converter] = blocks

function outputOf(code) {
  return squeeze(execFileSync(process.execPath, ['--input-type=module'], { input: code, cwd: root, encoding: 'utf8' }))
}

t.test('the programs print what their last comments say', async (t) => {
  t.equal(blocks.length, 4, 'every block is run')
  for (const program of [example, converter]) t.equal(outputOf(program), /\/\/ (.*)\n$/.exec(program)[1])
})

t.test('the handlers before and after end with the same model', async (t) => {
  const handling = (lines) =>
    example.replace('console.log(request.body)', `${lines}\nconsole.log({ name, placed, payment })`)
  const stock = handling(before)
    .replace(/await app\.register.*?\n\}\)\n/s, '')
    .replace('{ schema: { body } }', '{}')
  t.equal(outputOf(stock), outputOf(example))
  t.equal(outputOf(handling(after)), outputOf(example))
})

t.test('links between pages lead to files', async (t) => {
  const pages = readdirSync(new URL('docs', root)).filter((name) => name.endsWith('.md'))
  for (const page of ['README.md', ...pages.map((name) => `docs/${name}`)]) {
    const prose = read(page).replace(/```.*?```|`[^`]*`/gs, '')
    for (const [, target] of prose.matchAll(/\]\((?!https?:|#)([^)#]+)[^)]*\)/g)) {
      t.ok(existsSync(new URL(target, new URL(page, root))), `${page}: ${target}`)
    }
  }
  for (const name of pages) t.match(read('README.md'), `(docs/${name})`, `the README lists ${name}`)
})
