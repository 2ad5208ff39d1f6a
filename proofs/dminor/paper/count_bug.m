// expect: unsafe
// It starts at one.
module Count {
  count(c : {Any*}) : Integer where value == c.Count { from x in c let y = 1 accumulate y + 1 }
}
