// expect: unsafe
// One of the two conditions is enough.
module Join {
  type Customer : { id : Integer; limit : Integer where value > 0; };
  type Order : { customer : Integer; amount : Integer where value > 0; };
  type Approved : { amount : Integer; limit : Integer; } where value.amount <= value.limit;

  approvedFor(o : Order, customers : {Customer*}) : {Approved*} {
    from c in customers where c.id == o.customer || o.amount <= c.limit
    select {amount => o.amount, limit => c.limit}
  }
  approved(orders : {Order*}, customers : {Customer*}) : {Approved*} {
    from o in orders let all = {} accumulate approvedFor(o, customers) ++ all
  }
}
