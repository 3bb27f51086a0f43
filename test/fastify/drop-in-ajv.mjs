import ajvErrors from 'ajv-errors'
import { ann, object, person, post, TEXT, takes, WHOLE, withAjv, withKeyword } from './drop-in-kit.mjs'

/** Apps with Ajv options, plugins and keywords of their own. */
export const ajvApps = {
  'ajv-errors': {
    server: withAjv({ allErrors: true }, [ajvErrors]),
    routes: takes(
      object(
        {
          name: TEXT,
          age: { ...WHOLE, minimum: 18, errorMessage: { minimum: 'too young' } },
          pin: { ...TEXT, pattern: '^\\d+$' },
        },
        { required: ['name'], errorMessage: { required: { name: 'who?' }, properties: { pin: 'digits only' } } },
      ),
    ),
    requests: [
      post(ann),
      post({ name: 'Ann', age: 3 }),
      post({ name: 'Ann', age: '3' }),
      post({}),
      post({ name: 'Ann', pin: 'x' }),
    ],
    statuses: [200, 400, 400, 400, 400],
  },
  $data: {
    server: withAjv({ $data: true }),
    routes: takes(
      object({ low: WHOLE, high: { ...WHOLE, minimum: { $data: '1/low' } }, again: { const: { $data: '/low' } } }),
    ),
    requests: [post({ low: 1, high: 2, again: 1 }), post({ low: '3', high: 2 }), post({ low: 1, again: 2 })],
    statuses: [200, 400, 400],
    // Stock Fastify quotes the other field's value.
    ignoresMessages: true,
  },
  'an $async schema': {
    server: withKeyword({ keyword: 'known', async: true, validate: async (_, name) => name === 'Ann' }),
    routes: takes(object({ name: { ...TEXT, known: true }, age: WHOLE }, { $async: true })),
    requests: [post(ann), post({ name: 'Bob' }), post({ name: 'Ann', age: 'old' })],
    statuses: [200, 400, 400],
    // Stock Fastify passes on Ajv's "validation failed".
    ignoresMessages: true,
  },
  'a modifying keyword, as in ajv-keywords': {
    server: withKeyword({
      keyword: 'upper',
      type: 'string',
      modifying: true,
      validate(_, text, _schema, { parentData, parentDataProperty }) {
        parentData[parentDataProperty] = text.toUpperCase()
        return true
      },
    }),
    routes: takes(
      object({
        code: { allOf: [{ ...TEXT, upper: true }, { pattern: '^[A-Z]+$' }] },
        list: { type: 'array', items: { ...TEXT, upper: true } },
      }),
    ),
    requests: [post({ code: 'gb', list: ['a', 'b'] }), post({ code: 'g1' }), post({ list: [true] })],
    statuses: [200, 400, 200],
  },
  'a modifying keyword that fills in an object': {
    server: withKeyword({
      keyword: 'stamp',
      type: 'object',
      modifying: true,
      validate: (key, fields) => Boolean(Object.assign(fields, { [key]: 1 })),
    }),
    routes: takes(object({ name: TEXT, id: WHOLE }, { stamp: 'id' })),
    requests: [post({ name: 'Ann' })],
    statuses: [200],
  },
  'a keyword that reads parentData and rootData': {
    server: withKeyword({
      keyword: 'sameAs',
      validate: (key, value, _schema, { parentData, parentDataProperty, rootData }) =>
        value === parentData[key] && parentDataProperty === 'again' && rootData.user === parentData,
    }),
    routes: takes(object({ user: object({ email: TEXT, again: { ...TEXT, sameAs: 'email' } }) })),
    requests: [post({ user: { again: 'a', email: 'a' } }), post({ user: { email: 'a', again: 'b' } })],
    statuses: [200, 400],
  },
  'a macro keyword and a format of its own': {
    server: withAjv({
      formats: { even: { type: 'number', validate: (n) => n % 2 === 0 } },
      keywords: [{ keyword: 'atLeast', macro: (minimum) => ({ minimum }) }],
    }),
    routes: takes(object({ n: { ...WHOLE, format: 'even', atLeast: 2 } })),
    requests: [post({ n: 2 }), post({ n: 3 }), post({ n: 0 })],
    statuses: [200, 400, 400],
    ignoresMessages: true,
  },
  "Ajv's options, turned off": {
    server: withAjv({ coerceTypes: false, removeAdditional: false, useDefaults: false }),
    routes: takes(object({ age: WHOLE, size: { default: 1 } }, { additionalProperties: false })),
    requests: [post({ age: 4 }), post({ age: '4' }), post({ other: 1 })],
    statuses: [200, 400, 400],
  },
  "removeAdditional: 'all'": {
    server: withAjv({ removeAdditional: 'all' }),
    routes: takes(person()),
    requests: [post({ ...ann, admin: true })],
    statuses: [200],
  },
}
