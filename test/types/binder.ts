import { createBinder } from 'fastify-binding'
import { type Author, Card, options } from './fixtures.js'
import { same } from './same.js'

const day = createBinder({ type: 'string', format: 'date' }).parse('"3/4/2025"')
same<typeof day, Date>()

const text = createBinder({ type: 'string', format: 'date' }, { dates: { as: 'string' } }).bind('3/4/2025')
same<typeof text, string>()

const card = createBinder({ $ref: 'Card#' }, { schemas: [{ $id: 'Card', type: 'object' }], types: { Card } }).bind({})
same<typeof card, Card>()

const authors = createBinder({ type: 'integer', 'x-convert': 'author' }, options)
same<ReturnType<typeof authors.parse>, number>()
same<ReturnType<typeof authors.bind>, number>()
same<ReturnType<typeof authors.parseAsync>, Promise<Author>>()
same<ReturnType<typeof authors.bindAsync>, Promise<Author>>()

// @ts-expect-error no such value
createBinder({ type: 'string' }, { blank: 'drop' })
