// expect: unsafe
module M {
  type T : {Integer*} where (from x in value let y = false accumulate y || 10 / x > 1);
  g(c : T) : Logical { true }
}
