// Numbers. `cinch prove` finds each proof.
function fib(n: nat): nat { if n < 2 then n else fib(n - 1) + fib(n - 2) }
function fibFrom(n: nat, a: int, b: int): int { if n == 0 then a else fibFrom(n - 1, b, a + b) }
function power(b: int, n: nat): int { if n == 0 then 1 else b * power(b, n - 1) }
function fact(n: nat): int { if n == 0 then 1 else n * fact(n - 1) }
function factOnto(n: nat, acc: int): int { if n == 0 then acc else factOnto(n - 1, n * acc) }
function range(low: int, high: int): int requires low <= high decreases high - low {
  if low == high then 0 else low + range(low + 1, high)
}

lemma FastFibonacci(n: nat) ensures fibFrom(n, 0, 1) == fib(n) { }
lemma PowersMultiply(b: int, m: nat, n: nat) ensures power(b, m + n) == power(b, m) * power(b, n) { }
lemma TailFactorial(n: nat) ensures factOnto(n, 1) == fact(n) { }
lemma {:induction false} RangeSplits(a: int, b: int, c: int)
  requires a <= b <= c
  ensures range(a, c) == range(a, b) + range(b, c)
{ }
