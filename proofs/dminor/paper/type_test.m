// expect: safe
// The condition is reached only by integers, so the test cannot go wrong.
module TypeTest {
  large(x : Any) : Logical { x in (y : Integer where y > 5) }
}
