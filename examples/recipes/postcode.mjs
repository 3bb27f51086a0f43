// A class that builds itself from text, wherever that text is sent.
import Fastify from 'fastify'
import bindingPlugin from 'fastify-binding'

class Postcode {
  static convert(text, context) {
    const parts = /^([A-Z]{1,2}\d[A-Z\d]?) ?(\d[A-Z]{2})$/.exec(text.toUpperCase())
    return parts ? new Postcode(parts[1], parts[2]) : context.fail('must be a postcode such as AB1 2CD')
  }

  constructor(outward, inward) {
    this.outward = outward
    this.inward = inward
  }

  toString() {
    return `${this.outward} ${this.inward}`
  }
}

const app = Fastify()
await app.register(bindingPlugin, { types: { Postcode } })
app.addSchema({ $id: 'Postcode', type: 'string' })

const params = { type: 'object', properties: { from: { $ref: 'Postcode#' } } }
const body = { type: 'object', required: ['to'], properties: { to: { $ref: 'Postcode#' } } }
app.post('/parcels/:from', { schema: { params, body } }, async ({ params: { from }, body: { to } }) => ({
  label: `${from} to ${to}`,
  isLocal: from.outward === to.outward,
}))

for (const to of [' zz1 9zz ', 'nowhere']) {
  const response = await app.inject().post('/parcels/zz11aa').body({ to })
  console.log(response.statusCode, response.body)
}
