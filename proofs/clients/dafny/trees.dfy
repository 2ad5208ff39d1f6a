// Trees and interpreters. `cinch prove` finds each proof.
datatype Tree = Leaf | Node(left: Tree, key: int, right: Tree)

function size(t: Tree): nat { if t.Leaf? then 0 else size(t.left) + 1 + size(t.right) }
function keys(t: Tree): set<int> { if t.Leaf? then {} else keys(t.left) + {t.key} + keys(t.right) }
function flatten(t: Tree): seq<int> {
  match t case Leaf => [] case Node(l, k, r) => flatten(l) + [k] + flatten(r)
}
function walk(t: Tree, rest: seq<int>): seq<int> {
  match t case Leaf => rest case Node(l, k, r) => walk(l, [k] + walk(r, rest))
}
function add(t: Tree, k: int): Tree {
  if t.Leaf? then Node(Leaf, k, Leaf)
  else if k < t.key then Node(add(t.left, k), t.key, t.right)
  else if t.key < k then Node(t.left, t.key, add(t.right, k))
  else t
}
predicate within(t: Tree, low: int, high: int) {
  t.Leaf? || (low < t.key < high && within(t.left, low, t.key) && within(t.right, t.key, high))
}
predicate finds(t: Tree, k: int) {
  t.Node? && (k == t.key || if k < t.key then finds(t.left, k) else finds(t.right, k))
}
predicate ordered(t: Tree) {
  t.Leaf? || (ordered(t.left) && ordered(t.right) &&
              (forall k :: k in keys(t.left) ==> k < t.key) &&
              (forall k :: k in keys(t.right) ==> t.key < k))
}

datatype Expression = Number(n: int) | Plus(Expression, Expression) | Minus(Expression, Expression)
datatype Instruction = Push(int) | Add | Subtract
datatype Code = Halt | Then(Instruction, Code)
datatype Stack = Empty | On(top: int, below: Stack)

function value(e: Expression): int {
  match e
  case Number(n) => n
  case Plus(a, b) => value(a) + value(b)
  case Minus(a, b) => value(a) - value(b)
}
function compile(e: Expression, next: Code): Code {
  match e
  case Number(n) => Then(Push(n), next)
  case Plus(a, b) => compile(a, compile(b, Then(Add, next)))
  case Minus(a, b) => compile(a, compile(b, Then(Subtract, next)))
}
function step(i: Instruction, s: Stack): Stack {
  match i
  case Push(n) => On(n, s)
  case Add => if s.On? && s.below.On? then On(s.below.top + s.top, s.below.below) else s
  case Subtract => if s.On? && s.below.On? then On(s.below.top - s.top, s.below.below) else s
}
function run(c: Code, s: Stack): Stack { match c case Halt => s case Then(i, r) => run(r, step(i, s)) }

lemma WalkFlattens(t: Tree) ensures walk(t, []) == flatten(t) { }
lemma SearchIsComplete(t: Tree, low: int, high: int, k: int)
  requires within(t, low, high)
  ensures finds(t, k) <==> k in keys(t)
{ }
lemma {:induction false} AddKeepsOrder(t: Tree, low: int, high: int, k: int)
  requires within(t, low, high) && low < k < high
  ensures within(add(t, k), low, high)
{ }
lemma AddKeepsKeysApart(t: Tree, k: int) requires ordered(t) ensures ordered(add(t, k)) { }
lemma CompilerIsRight(e: Expression) ensures run(compile(e, Halt), Empty) == On(value(e), Empty) { }
