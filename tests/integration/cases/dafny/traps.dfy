// No lemma or method here may verify, and no function whose name starts with `bad`.
datatype List<T> = Nil | Cons(head: T, tail: List<T>)
datatype Shared = A(x: int) | B(y: int, x: int)
codatatype Stream = End | More(head: int, tail: Stream)
codatatype Lazy<T> = Lazy(force: T)
datatype Knot = Loose | Tied(next: Lazy<Knot>)
type Small = x: int | 0 <= x < 3
class Cell { var value: int var next: Cell? }
trait Shape { function sides(): int }
class Triangle extends Shape { function sides(): int { 3 } }

function len<T>(a: List<T>): nat { match a case Nil => 0 case Cons(_, r) => 1 + len(r) }
function total(a: List<int>): int { match a case Nil => 0 case Cons(x, r) => x + total(r) }
function sum(a: array<int>, n: nat): int requires n <= a.Length reads a {
  if n == 0 then 0 else sum(a, n - 1) + a[n - 1]
}
function down(n: nat): int { if n == 0 then 0 else down(n - 1) }
least predicate ends(s: Stream) { s.End? || ends(s.tail) }
least predicate unties(k: Knot) { k.Loose? || unties(k.next.force) }
greatest predicate endless(s: Stream) { s.More? && endless(s.tail) }

function badPromise(n: nat): int ensures badPromise(n) > 0 { if n == 0 then 0 else badPromise(n - 1) }
function badValue(n: nat): int ensures badValue(n) > 0 { if n == 0 then 0 else badValue(n - 1) }
function asValue(): nat -> int { badValue }
function badLoop(n: int): int { badLoop(n) + 1 }
function badResult(a: List<int>): nat { match a case Nil => 0 case Cons(x, r) => x + badResult(r) }
function badCall(n: int): int { down(n) }

lemma StreamsEnd(s: Stream) ensures ends(s) { }
lemma NoStreamIsEndless(s: Stream) ensures !endless(s) { }
lemma KnotsUntie(k: Knot) ensures unties(k) { }
lemma IntegersAreNatural(a: List<int>) ensures total(a) >= 0 { }
lemma SmallIsAll(a: List<int>) requires forall x: Small :: total(a) != x ensures total(a) < 0 { }
lemma SetsAreEndless(n: nat) requires forall s: set<int> :: exists x :: x !in s ensures down(n) == 1 { }
lemma DestructorsAreApart(s: Shared, n: nat) requires s == B(1, 2) ensures s.x + down(n) == 1 { }
lemma AllAreTriangles(s: Shape, n: nat) ensures s.sides() + down(n) == 3 { }
lemma OneBranchIsEnough(a: List<int>, b: bool) ensures len(a) > 0 { if b { assume a != Nil; } }

method ArraysAreApart(a: array<int>, b: array<int>) requires a.Length > 0 modifies a
  ensures sum(b, b.Length) == old(sum(b, b.Length))
{ a[0] := a[0] + 1; }
method CellsAreApart(c: Cell, d: Cell, n: nat) modifies c ensures d.value + down(n) == old(d.value)
{ c.value := c.value + 1; }
method Touch(a: array<int>) modifies a
method CallsKeepTheHeap(a: array<int>) modifies a ensures sum(a, a.Length) == old(sum(a, a.Length))
{ Touch(a); }
method ClosuresIgnoreTheHeap(c: Cell, n: nat) modifies c {
  var f := (x: int) reads c => c.value + x;
  var before := f(0);
  c.value := c.value + 1;
  assert f(0) + down(n) == before;
}
