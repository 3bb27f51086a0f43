export class Order {
  /** In pence. */
  get total() {
    return this.lines.reduce((sum, line) => sum + line.total, 0)
  }
}

export class Line {
  get total() {
    return this.quantity * this.price
  }
}

export class CardPayment {
  describe() {
    return `card ending ${this.last4}`
  }
}

export class BankPayment {
  describe() {
    return `transfer from sort code ${this.sortCode}`
  }
}
