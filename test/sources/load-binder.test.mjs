import { BindingError, createBinder } from 'fastify-binding'
import t from 'tap'
import { asIs, date, instance, integer, list, object, string } from './kit.mjs'

let loads = 0
const id = { ...integer, 'x-convert': 'record' }
const record = (key) => ({ key })
const load = async (key, context) => {
  loads++
  return key === 404 ? context.fail('must be a known record') : record(key)
}
const converters = [{ name: 'record', load }]

t.test('parseAsync and bindAsync load, and parse and bind do not', async (t) => {
  class Order {}
  const options = { converters, types: { Order } }
  const binder = createBinder(object({ name: string, ids: list(id) }, { 'x-type': 'Order' }), options)
  const sent = Object.freeze({ name: ' Al ', ids: Object.freeze(['1']) })
  const text = JSON.stringify(sent)
  for (const model of [binder.parse(text), binder.bind(sent)])
    t.strictSame(model, instance(Order, { name: 'Al', ids: [1] }))
  t.equal(loads, 0)
  for (const model of await Promise.all([
    binder.parseAsync(text),
    binder.parseAsync(Buffer.from(text)),
    binder.bindAsync(sent),
  ])) {
    t.strictSame(model, instance(Order, { name: 'Al', ids: [record(1)] }))
  }
  t.strictSame(await createBinder(id, options).bindAsync(2), record(2))
  t.strictSame(await createBinder(date).parseAsync('"3/4/2025"'), new Date('2025-04-03'))
})

t.test('parseAsync and bindAsync reject, and never throw', async (t) => {
  const binder = createBinder(list(id), { converters })
  for (const [promise, code, message] of [
    [binder.parseAsync(''), 'FST_ERR_CTP_INVALID_JSON_BODY', /line 1/],
    [binder.parseAsync('[1, 404]'), 'FST_ERR_VALIDATION', /^body\/1 must be a known record$/],
    [binder.bindAsync([404, 'x']), 'FST_ERR_VALIDATION', /^body\/1 must be integer$/],
  ].map(([promise, ...rest]) => [promise.catch(asIs), ...rest])) {
    t.type(await promise, BindingError)
    t.match(await promise, { code, message })
  }
  const broken = createBinder(id, { converters: [{ name: 'record', load: () => Promise.reject(new Error('down')) }] })
  t.match(await broken.bindAsync(1).catch(asIs), {
    message: /record/,
    cause: { message: 'down' },
    validation: undefined,
  })
})
