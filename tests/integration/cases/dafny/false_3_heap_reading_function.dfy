// Right: an error in the last postcondition of Drift, for f may read c.v when pure is false.
class Cell { var v: int }
method Drift(f: int ~> int, c: Cell, pure: bool)
  requires f.requires(0)
  requires pure ==> forall x :: f.reads(x) == {}
  modifies c
  ensures c.v == old(c.v) + 1
  ensures !pure && f.requires(0) ==> f(0) == old(f(0))
{
  if pure { ghost var g: int --> int := f; }
  c.v := c.v + 1;
}
method Use(c: Cell) modifies c ensures false
{
  var f := (x: int) reads c => c.v;
  assert f(0) == c.v;
  Drift(f, c, false);
  assert f(0) == c.v;
}
