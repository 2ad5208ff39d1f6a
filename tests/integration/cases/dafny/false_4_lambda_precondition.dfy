// Right: 0 verified, 2 errors. f(0) breaks the precondition of f, and the two lambdas are not equal.
method Call()
{
  var f := (x: int) requires x != 0 => x + 1;
  var g := (x: int) => x + 1;
  var a := g(0);
  assert g.requires(0);
  var b := f(0);
}
lemma Same() ensures ((x: int) requires x > 0 => x) == ((x: int) => x) { }
