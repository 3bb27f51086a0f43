import { buildApp } from './app.mjs'

const app = await buildApp({ onBooking: (booking) => console.log(booking) })
const address = await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT ?? 3000) })
console.log(`The booking form is at ${address}`)
