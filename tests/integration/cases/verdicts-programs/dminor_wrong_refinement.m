// expect: unsafe
module M {
  type Name : Text where value.Count > 0;
  greet(n : Name) : Integer { n + 1 }
}
