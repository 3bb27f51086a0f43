import type { ErrorObject, ValidateFunction } from 'ajv'
import type { Part } from '../errors.js'
import { type Fault, pointerOf } from '../sources/fault.js'
import { parsePointer } from '../values.js'
import { complaintOf } from './judging.js'

function covers(error: ErrorObject, { path, complaint }: Fault): boolean {
  const pointer = pointerOf(path)
  return ((error.params.errors ?? []) as ErrorObject[]).some(
    (inner: ErrorObject): boolean =>
      inner.instancePath === pointer &&
      inner.params.missingProperty === complaint.params.missingProperty &&
      inner.params.additionalProperty === complaint.params.additionalProperty,
  )
}

/** Puts the messages of ajv-errors in place of the faults that they were written for. */
export function rewordFaults(
  faults: readonly Fault[],
  messenger: ValidateFunction,
  cleaned: unknown,
  part: Part,
): Fault[] {
  if ('$async' in messenger || messenger(cleaned)) return [...faults]
  const messages = (messenger.errors ?? []).filter(({ keyword }: ErrorObject): boolean => keyword === 'errorMessage')
  const reworded = new Map<ErrorObject | Fault, Fault>()
  for (const fault of faults) {
    const error = fault.part === part ? messages.find((each: ErrorObject): boolean => covers(each, fault)) : undefined
    if (!error) reworded.set(fault, fault)
    else
      reworded.set(error, {
        part,
        path: parsePointer(error.instancePath),
        complaint: complaintOf(error, fault.complaint.schemaPath),
      })
  }
  return [...reworded.values()]
}
