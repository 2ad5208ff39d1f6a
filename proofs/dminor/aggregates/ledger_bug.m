// expect: unsafe
// Each debit replaces the sum of those before it.
module Ledger {
  type Amount : Integer where value >= 0;
  type Posting : { side : {"credit", "debit"}; amount : Amount; };

  balance(book : {Posting*}) : Integer {
    from p in book let b = 0 accumulate (p.side == "credit" ? b + p.amount : b - p.amount)
  }
  totals(book : {Posting*}) : { credit : Amount; debit : Amount; }
      where value.credit - value.debit == balance(book) {
    from p in book let t = {credit => 0, debit => 0}
    accumulate (p.side == "credit" ? {credit => t.credit + p.amount, debit => t.debit}
                                   : {credit => t.credit, debit => p.amount})
  }
}
