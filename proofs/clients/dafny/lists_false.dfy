// The twins of lists.dfy. Each lemma and method is false.
datatype List<T> = Nil | Cons(head: T, tail: List<T>)

function len<T>(a: List<T>): nat { match a case Nil => 0 case Cons(_, r) => 1 + len(r) }
function app<T>(a: List<T>, b: List<T>): List<T> {
  match a case Nil => b case Cons(x, r) => Cons(x, app(r, b))
}
function rev<T>(a: List<T>): List<T> {
  match a case Nil => Nil case Cons(x, r) => app(rev(r), Cons(x, Nil))
}
function onto<T>(a: List<T>, acc: List<T>): List<T> {
  match a case Nil => acc case Cons(x, r) => onto(r, Cons(x, acc))
}
function apply<A, B>(f: A -> B, a: List<A>): List<B> {
  match a case Nil => Nil case Cons(x, r) => Cons(f(x), apply(f, r))
}
predicate sorted(a: List<int>) {
  a.Nil? || a.tail.Nil? || (a.head <= a.tail.head && sorted(a.tail))
}
function insert(x: int, a: List<int>): List<int> {
  if a.Nil? || x <= a.head then Cons(x, a) else Cons(a.head, insert(x, a.tail))
}
function sort(a: List<int>): List<int> { if a.Nil? then Nil else insert(a.head, sort(a.tail)) }
function bag<T>(a: List<T>): multiset<T> {
  match a case Nil => multiset{} case Cons(x, r) => multiset{x} + bag(r)
}

lemma ReverseTwice<T>(a: List<T>) ensures rev(a) == a { }
lemma FastReverse<T>(a: List<T>) ensures onto(a, Nil) == a { }
lemma ReverseCommutes<A, B>(f: A -> B, a: List<A>) ensures rev(apply(f, a)) == apply(f, a) { }
lemma SortSorts(a: List<int>) ensures sorted(insert(0, a)) { }
lemma SortPermutes(a: List<int>) ensures bag(sort(a)) == bag(app(a, a)) { }
