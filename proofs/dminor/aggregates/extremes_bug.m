// expect: unsafe
// It keeps the last element that is above the floor.
module Extremes {
  largest(c : {Integer*}, floor : Integer) : Integer where value >= floor {
    from x in c let best = floor accumulate (x > floor ? x : best)
  }
  above(c : {Integer*}, bound : Integer) : {Integer*} { from x in c where x > bound select x }

  nothingAbove(c : {Integer*}) : {0} { above(c, largest(c, 0)).Count }
}
