// What the user of any peer has to write.
import { BankPayment, CardPayment } from '../workloads/order-model.mjs'

const ukDatePattern = /^(\d\d)\/(\d\d)\/(\d{4})$/

/** Gives `undefined` for anything but a real day. */
export function readUkDate(text) {
  const match = ukDatePattern.exec(text.trim())
  if (match === null) return undefined
  const month = Number(match[2]) - 1
  const date = new Date(Date.UTC(Number(match[3]), month, Number(match[1])))
  return date.getUTCMonth() === month ? date : undefined
}

export function toCardPayment({ kind, holder, last4 }) {
  const payment = new CardPayment()
  payment.kind = kind
  payment.holder = holder
  payment.last4 = last4
  return payment
}

export function toBankPayment({ kind, sortCode, account }) {
  const payment = new BankPayment()
  payment.kind = kind
  payment.sortCode = sortCode
  payment.account = account
  return payment
}
