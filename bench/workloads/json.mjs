export const objectOf = (properties, required = Object.keys(properties)) => ({ type: 'object', properties, required })
export const listOf = (items) => ({ type: 'array', items })
export const definition = (name) => ({ $ref: `#/definitions/${name}` })
export const toBytes = (value, indent) => Buffer.from(JSON.stringify(value, null, indent))
