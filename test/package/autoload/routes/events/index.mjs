export default async function events(app) {
  app.addSchema({ $id: 'Day', type: 'string', format: 'date' })
  const body = { type: 'object', properties: { name: { type: 'string' }, day: { $ref: 'Day#' } } }
  app.post('/', { schema: { body } }, async (request) => request.body)
}
