import t from 'tap'
import { FLAT_WAYS, isJson, JSON_WAYS, list, object, passes, refusedBy, serve, WAYS } from './kit.mjs'

const tree = object({ a: { $ref: '#' }, v: { type: 'string' } })
const union = {
  $ref: '#/definitions/node',
  definitions: {
    node: {
      anyOf: ['integer', 'string'].map((type) => object({ a: { $ref: '#/definitions/node' }, v: { type } })),
    },
  },
}

/** That many objects, the root among them. */
function nested(way, levels) {
  if (isJson(way)) return `${'{"a":'.repeat(levels - 1)}{"v":"x"}${'}'.repeat(levels - 1)}`
  return `${'a.'.repeat(levels - 1)}v=x`
}

const lists = (levels) => '['.repeat(levels) + ']'.repeat(levels)

for (const way of WAYS) {
  const most = isJson(way) ? 170_000 : 500_000
  for (const [name, schema] of Object.entries({ tree, union, 'free-form': object({ a: { type: 'object' } }) })) {
    t.test(`depth, ${way}: objects in a ${name} schema`, async (t) => {
      const send = await serve(t, way, schema)
      passes(t, await send(nested(way, 128)), '128 levels')
      refusedBy(t, await send(nested(way, 129)), 'depth', '129 levels')
      refusedBy(t, await send(nested(way, most)), 'depth', 'a megabyte of levels')
    })
  }

  t.test(`depth, ${way}: limits.depth moves the limit`, async (t) => {
    const send = await serve(t, way, tree, { limits: { depth: 3 } })
    passes(t, await send(nested(way, 3)), '3 levels')
    refusedBy(t, await send(nested(way, 4)), 'depth', '4 levels')
  })

  t.test(`depth, ${way}: a limit above what the stack holds still ends in a 400`, async (t) => {
    const send = await serve(t, way, tree, { limits: { depth: 1_000_000 } })
    refusedBy(t, await send(nested(way, 100_000)), 'depth', '100,000 levels')
  })
}

for (const way of JSON_WAYS) {
  const places = {
    'a declared list': object(
      { a: { $ref: '#/definitions/l' } },
      { definitions: { l: list({ $ref: '#/definitions/l' }) } },
    ),
    'an undescribed value': object({ a: {} }),
    'an undeclared key': object({ b: { type: 'string' } }),
    'a stripped key': object({ b: { type: 'string' } }, { additionalProperties: false }),
    'a route with no schema': undefined,
  }
  for (const [name, schema] of Object.entries(places)) {
    t.test(`depth, ${way}: lists in ${name}`, async (t) => {
      const send = await serve(t, way, schema)
      passes(t, await send(`{"a":${lists(127)}}`), '128 levels')
      refusedBy(t, await send(`{"a":${lists(128)}}`), 'depth', '129 levels')
      refusedBy(t, await send(`{"a":${lists(524_000)}}`), 'depth', 'a megabyte of levels')
      refusedBy(t, await send(`{"a":${'['.repeat(1_048_000)}`), 'depth', 'a megabyte of levels that never close')
    })
  }
}

for (const way of FLAT_WAYS) {
  t.test(`depth, ${way}: brackets`, async (t) => {
    const send = await serve(t, way, object({ a: { type: 'object' } }))
    for (const segment of ['[b]', '[0]', '[]']) {
      passes(t, await send(`a[b]${segment.repeat(126)}=x`), `128 levels of ${segment}`)
      refusedBy(t, await send(`a[b]${segment.repeat(127)}=x`), 'depth', `129 levels of ${segment}`)
      refusedBy(t, await send(`a${segment.repeat(340_000)}=x`), 'depth', `a megabyte of ${segment}`)
    }
  })
}
