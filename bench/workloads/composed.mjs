// A large generated schema: families of tagged variants that inherit through `allOf` and refer to each other, and
// an untagged `oneOf` in every record.
import { createRandom, times } from '../support/random.mjs'
import { definition, listOf, objectOf, toBytes } from './json.mjs'

const familyCount = 12
const variantsPerFamily = 5
const words = ['amber', 'harbour', 'north wing', 'quarterly review', 'ledger', 'second floor annexe', 'oak']
const currencies = ['GBP', 'EUR', 'USD']
const text = { type: 'string' }

const commonDefinitions = {
  Entity: objectOf({ id: { type: 'integer', minimum: 1 }, label: { type: 'string', maxLength: 80 } }),
  Audited: objectOf({ createdAt: { type: 'string', format: 'date-time' }, createdBy: definition('Contact') }),
  Contact: { oneOf: [definition('EmailContact'), definition('PhoneContact'), definition('PostalContact')] },
  EmailContact: objectOf({ email: { type: 'string', format: 'email' } }),
  PhoneContact: objectOf({ phone: { type: 'string', pattern: '^0\\d{10}$' } }),
  PostalContact: objectOf({ street: text, town: text }),
  Money: objectOf({ currency: { type: 'string', enum: currencies }, amount: { type: 'integer' } }),
}

const fieldKinds = {
  title: { schema: text, sample: (random) => random.pick(words) },
  count: { schema: { type: 'integer', minimum: 0 }, sample: (random) => random.integer(0, 5000) },
  weight: { schema: { type: 'number' }, sample: (random) => random.integer(1, 99999) / 100 },
  active: { schema: { type: 'boolean' }, sample: (random) => random.boolean() },
  remark: { schema: { type: ['string', 'null'] }, sample: (random) => (random.boolean() ? random.pick(words) : null) },
  tags: { schema: listOf(text), sample: (random) => times(random.integer(0, 3), () => random.pick(words)) },
  cost: {
    schema: definition('Money'),
    sample: (random) => ({ currency: random.pick(currencies), amount: random.integer(1, 99999) }),
  },
}

function designFamily(random, index) {
  const variants = times(variantsPerFamily, (variant) => ({
    name: `Family${index}Variant${variant}`,
    fields: random
      .shuffled(Object.entries(fieldKinds))
      .slice(0, random.integer(3, 6))
      .map(([name, kind]) => ({ key: `${name}${random.digits(2)}`, ...kind })),
  }))
  return { name: `Family${index}`, variants, relatedIndex: (index + 1) % familyCount }
}

function defineFamily({ name, variants, relatedIndex }) {
  const base = {
    allOf: [
      definition('Entity'),
      definition('Audited'),
      objectOf({ related: definition(`Family${relatedIndex}`) }, []),
    ],
  }
  const defineVariant = (variant) => {
    const fields = Object.fromEntries(variant.fields.map(({ key, schema }) => [key, schema]))
    // The tag comes first, or the baseline would check the inherited fields again for every losing branch.
    return { allOf: [objectOf({ kind: { const: variant.name }, ...fields }), definition(`${name}Base`)] }
  }
  return [
    [name, { oneOf: variants.map((variant) => definition(variant.name)), discriminator: { propertyName: 'kind' } }],
    [`${name}Base`, base],
    ...variants.map((variant) => [variant.name, defineVariant(variant)]),
  ]
}

function sampleContact(random) {
  return random.pick([
    { email: `user${random.digits(4)}@example.org` },
    { phone: `0${random.digits(10)}` },
    { street: `${random.integer(1, 200)} High Street`, town: random.pick(words) },
  ])
}

function sampleRecord(random, family) {
  const variant = random.pick(family.variants)
  return {
    kind: variant.name,
    id: random.integer(1, 999999),
    label: random.pick(words),
    createdAt: new Date(random.integer(1.6e9, 1.8e9) * 1000).toISOString(),
    createdBy: sampleContact(random),
    ...Object.fromEntries(variant.fields.map(({ key, sample }) => [key, sample(random)])),
  }
}

export function composed() {
  const random = createRandom(1)
  const families = times(familyCount, (index) => designFamily(random, index))
  const perFamily = (create) => Object.fromEntries(families.map((family, index) => [`list${index}`, create(family)]))
  const schema = {
    ...objectOf(perFamily((family) => listOf(definition(family.name)))),
    definitions: { ...commonDefinitions, ...Object.fromEntries(families.flatMap(defineFamily)) },
  }
  const sampleList = (family) => [
    sampleRecord(random, family),
    { ...sampleRecord(random, family), related: sampleRecord(random, families[family.relatedIndex]) },
  ]
  const bodies = times(16, () => toBytes(perFamily(sampleList)))
  // Stock Fastify passes over `discriminator` only when it is not strict.
  return { routes: [{ schema, bodies }], stockAjvOptions: { strict: false } }
}
