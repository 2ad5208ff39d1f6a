// expect: safe
// A query and its opposite give the whole table between them.
module Complement {
  below(c : {Integer*}, bound : Integer) : {Integer*} { from x in c where x < bound select x }
  rest(c : {Integer*}, bound : Integer) : {Integer*} { from x in c where x >= bound select x }

  counts(c : {Integer*}, bound : Integer) : {true} {
    below(c, bound).Count + rest(c, bound).Count == c.Count
  }
  whole(c : {Integer*}, bound : Integer) : {true} { below(c, bound) ++ rest(c, bound) == c }
}
