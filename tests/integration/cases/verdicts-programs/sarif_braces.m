// expect: unsafe
module Braces {
  total(c : {Integer*}) : Integer where value > 0 { from x in c let y = 1 accumulate y * x }
}
