// The twins of arrays.dfy. No lemma or method here verifies.
function sum(a: array<int>, n: nat): int requires n <= a.Length reads a {
  if n == 0 then 0 else sum(a, n - 1) + a[n - 1]
}

method Deposit(a: array<int>, i: nat, amount: int)
  requires i < a.Length
  modifies a
  ensures sum(a, a.Length) == old(sum(a, a.Length)) + amount
{
  a[i] := amount;
}

method Swap(a: array<int>, i: nat, j: nat)
  requires i < a.Length && j < a.Length
  modifies a
  ensures sum(a, a.Length) == old(sum(a, a.Length))
{
  a[i], a[j] := a[j], a[j];
}
