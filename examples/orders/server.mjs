import { buildApp } from './app.mjs'

const app = await buildApp({ docs: true, logger: { level: 'warn' } })
const address = await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT || 3000) })
console.log(`Swagger UI is at ${address}/docs`)
