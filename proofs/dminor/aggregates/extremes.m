// expect: safe
// No element lies above the maximum, in whatever order it was found.
module Extremes {
  largest(c : {Integer*}, floor : Integer) : Integer where value >= floor {
    from x in c let best = floor accumulate (x > best ? x : best)
  }
  above(c : {Integer*}, bound : Integer) : {Integer*} { from x in c where x > bound select x }

  nothingAbove(c : {Integer*}) : {0} { above(c, largest(c, 0)).Count }
}
