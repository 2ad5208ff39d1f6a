// Right: 0 verified, 2 errors. The sum reads the element that is changed, and maps with the same elements may differ.
function sum(a: [int]int, n: int): int { if n <= 0 then 0 else sum(a, n - 1) + a[n - 1] }
function tag([int]int): int;
procedure Inside(a: [int]int, n: int) ensures sum(a[n - 1 := 0], n) == sum(a, n); { }
procedure Extensional(a: [int]int, n: int) ensures sum(a, n) + tag(a[0 := a[0]]) == sum(a, n) + tag(a); { }
