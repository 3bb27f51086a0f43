/**
 * Each file exports `parse(bytes)`, which gives the same model of a list of orders as the plugin. The libraries get
 * plain `JSON.parse`, without Fastify's scan for prototype keys, and read one spelling of dates only.
 */
export const peerFiles = {
  Zod: 'zod.mjs',
  ArkType: 'arktype.mjs',
  Valibot: 'valibot.mjs',
  TypeBox: 'typebox.mjs',
  'class-transformer': 'class-transformer.mjs',
  'Fastify + by hand': 'by-hand.mjs',
}
