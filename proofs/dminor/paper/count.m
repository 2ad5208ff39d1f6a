// expect: safe
// The definition of Count in the paper agrees with the built-in one.
module Count {
  count(c : {Any*}) : Integer where value == c.Count { from x in c let y = 0 accumulate y + 1 }
}
