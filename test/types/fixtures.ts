import { type Context, defineConverter } from 'fastify-binding'

export class Card {
  kind = 'card' as const
  last4 = ''
}

export class Bank {
  kind = 'bank' as const
  sortCode = ''
}

export class Voucher {
  code = ''
}

export class Money {
  constructor(readonly pounds: number) {}
}

export class Postcode {
  private constructor(readonly text: string) {}

  static convert(text: string, context: Context): Postcode {
    return text === '' ? context.fail('must be a postcode') : new Postcode(text)
  }
}

export interface Author {
  name: string
}

export const pence = defineConverter({
  name: 'pence',
  format: 'pounds',
  convert: (text: string, context) =>
    /^\d+\.\d\d$/.test(text) ? Number(text.replace('.', '')) : context.fail('must be an amount such as 12.50'),
})

export const link = defineConverter({
  name: 'link',
  format: ['uri', 'iri'],
  convert: (text: string) => new URL(text),
})

export const squeeze = defineConverter({
  name: 'squeeze',
  format: 'pounds',
  clean: (text: string) => text.replaceAll(' ', ''),
})

export const author = defineConverter({
  name: 'author',
  format: 'author-id',
  load: async (id: number): Promise<Author> => ({ name: String(id) }),
})

export const options = {
  converters: [squeeze, pence, link, author],
  types: {
    Card,
    Bank: { class: Bank },
    Postcode,
    Money: { create: (fields: { pounds: number }) => new Money(fields.pounds) },
    Payment: { discriminator: 'kind', variants: { card: Card, bank: Bank } },
    Tender: {
      discriminator: (value: { code?: string }) => (value.code ? 'voucher' : 'payment'),
      variants: { payment: { discriminator: 'kind', variants: { card: Card, bank: Bank } } },
      fallback: Voucher,
    },
  },
  providers: { user: async (): Promise<Author> => ({ name: 'Ann' }) },
}

export type Options = typeof options
