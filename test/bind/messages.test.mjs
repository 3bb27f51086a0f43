import t from 'tap'
import {
  boolean,
  boundApp,
  check,
  closed,
  createApp,
  date,
  integer,
  list,
  number,
  object,
  post,
  refused,
  serve,
  string,
} from '../support/app.mjs'

t.test('an entry is the one that stock Fastify gives', async (t) => {
  const fields = [
    [integer, 'x'],
    [{ type: ['integer', 'null'] }, 'x'],
    [{ ...integer, nullable: true }, 'x'],
    [{ enum: ['a', 'b'] }, 'c'],
    [{ const: 'a' }, 'b'],
    [{ ...number, multipleOf: 2 }, 1],
    [{ ...number, exclusiveMaximum: 1 }, 1],
    [{ ...string, maxLength: 1 }, 'ab'],
    [{ ...string, pattern: '^a' }, 'b'],
    [{ ...string, format: 'email' }, 'a'],
    [list(string, { minItems: 1 }), []],
    [list({}, { uniqueItems: true }), [1, 2, 1]],
    [object({}, { required: ['a'] }), {}],
    [closed({}), { a: 1 }],
    [object({}, { minProperties: 1 }), {}],
    [object({}, { dependencies: { a: ['b'] } }), { a: 1 }],
    [{ not: string }, 'a'],
  ]
  const server = { ajv: { customOptions: { removeAdditional: false } } }
  const apps = [createApp(server), await boundApp(t, {}, server)]
  for (const app of apps) {
    app.post(
      '/',
      {
        schema: { body: object(Object.fromEntries(fields.map(([field], index) => [`f${index}`, field]))) },
        attachValidation: true,
      },
      async (request) => request.validationError.validation,
    )
  }
  for (const [index, [field, sent]] of fields.entries()) {
    const [stock, ours] = await Promise.all(apps.map((app) => post(app, '/', { [`f${index}`]: sent })))
    t.strictSame(
      ours.json(),
      stock.json().map((entry) => ({ part: 'body', ...entry })),
      JSON.stringify(field),
    )
  }
})

t.test('a message holds no sent value and no class name', async (t) => {
  class HiddenClass {}
  const fields = [
    integer,
    date,
    { enum: ['a'] },
    { ...string, format: 'uuid' },
    { anyOf: [integer, boolean] },
    { ...number, 'x-convert': 'ukNumber' },
    object({}, { 'x-type': 'One' }),
  ]
  const types = { One: HiddenClass, Many: { discriminator: 'kind', variants: { a: HiddenClass } } }
  const { send } = await serve(t, { type: 'array', items: [...fields, object({}, { 'x-type': 'Many' })] }, { types })
  const answer = await send([...fields.map(() => 'hush'), { kind: 'hush' }])
  t.equal(answer.validation.length, 8)
  t.notMatch(JSON.stringify(answer), /hush|HiddenClass/)
})

t.test('a required key that was sent in another case is pointed out', async (t) => {
  for (const make of [object, closed]) {
    await check(t, make({ postCode: string }, { required: ['postCode'] }), [
      [{ PostCode: 'a' }, refused(/^body must have required property 'postCode'.*case/)],
      [{ post_code: 'a' }, refused("body must have required property 'postCode'")],
    ])
  }
})
