export { default } from 'fastify-binding'

export const autoConfig = { dates: { order: 'mdy' } }
