// The twins of arrays.dfy. Each lemma and method is false.
function sum(s: seq<int>): int { if s == [] then 0 else s[0] + sum(s[1..]) }

method Deposit(a: array<int>, i: nat, amount: int)
  requires i < a.Length
  modifies a
  ensures sum(a[..]) == old(sum(a[..])) + amount
{
  a[i] := amount;
}

method Swap(a: array<int>, i: nat, j: nat)
  requires i < a.Length && j < a.Length
  modifies a
  ensures sum(a[..]) == old(sum(a[..]))
{
  a[i], a[j] := a[j], a[j];
}
