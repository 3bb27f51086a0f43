import type { Converter } from './contract.js'
import { lowercase, uppercase } from './letter-case.js'
import { bigint, decimal } from './long-numbers.js'
import { ukNumber } from './uk-number.js'

/** The built-ins that run only where `x-convert` names them. All of them work on scalars. */
export const NAMED_CONVERTERS: readonly Converter[] = [lowercase, uppercase, ukNumber, bigint, decimal]
