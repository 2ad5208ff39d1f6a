// expect: unsafe
// A text is compared with a number.
module TypeTest {
  large(x : Any) : Logical { x in (y : Any where y > 5) }
}
