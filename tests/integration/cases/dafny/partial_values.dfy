// Right: each member fails. The function values differ only in what they require or read.
class Cell { var v: int  var f: int ~> int }
datatype Box = Box(f: int --> int)
function positive(x: int): int requires x > 0 { x }
function any(x: int): int { x }
function guarded(): int --> int { x requires x > 0 => x }
function boxed(): Box { Box(x requires x > 0 => x) }
predicate alike() { ((x: int) requires x > 0 => x) == ((x: int) => x) }
lemma Named() ensures positive == any { }
lemma Result() ensures guarded() == (x => x) { }
lemma Boxed() ensures boxed() == Box(x => x) { }
lemma Hidden() ensures alike() { }
lemma Frames(c: Cell) ensures ((x: int) reads c => x) == ((x: int) => x) { }
method Field(c: Cell) requires c.f.requires(0) modifies c
  ensures c.f.requires(0) ==> c.f(0) == old(c.f(0))
{ c.v := c.v + 1; }
