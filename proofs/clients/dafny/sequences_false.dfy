// The twins of sequences.dfy. Each lemma and method is false.
function sum(s: seq<int>): int { if |s| == 0 then 0 else s[0] + sum(s[1..]) }
function reverse<T>(s: seq<T>): seq<T> { if s == [] then [] else reverse(s[1..]) + [s[0]] }
function count(s: seq<int>, x: int): nat {
  if |s| == 0 then 0 else count(s[..|s| - 1], x) + (if s[|s| - 1] == x then 1 else 0)
}
function largest(s: seq<int>): int requires |s| > 0 {
  if |s| == 1 then s[0] else var rest := largest(s[1..]); if s[0] < rest then rest else s[0]
}
predicate sorted(s: seq<int>) { forall i, j :: 0 <= i < j < |s| ==> s[i] <= s[j] }
function merge(s: seq<int>, t: seq<int>): seq<int> {
  if s == [] then t
  else if t == [] then s
  else if s[0] <= t[0] then [s[0]] + merge(s[1..], t)
  else [t[0]] + merge(s, t[1..])
}

lemma MergeSorts(s: seq<int>, t: seq<int>) requires sorted(s) && sorted(s) ensures sorted(merge(s, t)) { }
lemma SumSplits(s: seq<int>, t: seq<int>) ensures sum(s + t) == sum(s) + sum(s) { }
lemma ReverseKeepsSum(s: seq<int>) ensures sum(reverse(s)) == -sum(s) { }
lemma CountsAdd(s: seq<int>, t: seq<int>, x: int) ensures count(s + t, x) == count(s, x) * count(t, x) { }
lemma LargestBounds(s: seq<int>, i: int) requires 0 <= i < |s| ensures s[i] < largest(s) { }

method Total(s: seq<int>) returns (total: int) ensures total == sum(s) {
  total := 0;
  var i := 0;
  while i < |s| {
    total := total + s[0];
    i := i + 1;
  }
}
