// Real installs, which need the registry.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import t from 'tap'
import { checkApp, copySources, createApp, manifest, pack, run } from './kit.mjs'

const timeout = 600_000
t.setTimeout(2 * timeout)

function checkInstall(t, source) {
  const app = createApp(t)
  const others = ['fastify', '@types/node'].map((name) => `${name}@${manifest.devDependencies[name]}`)
  run(app, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source, ...others)
  t.notOk(existsSync(join(app, 'node_modules', 'typebox')), 'TypeBox stays optional')
  checkApp(t, app)
}

t.test('from the tarball', { timeout }, async (t) => checkInstall(t, pack(t)))

t.test('from a git URL', { timeout }, async (t) => {
  const repository = copySources(t)
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false']
  const git = (...args) => run(repository, 'git', ...settings.flatMap((setting) => ['-c', setting]), ...args)
  git('init')
  git('add', '.')
  git('commit', '--message', 'Add the sources')
  checkInstall(t, `git+${pathToFileURL(repository)}`)
})
