import Cinch

/-! Loops and numbers. Each `example` is a false twin, and gets a counterexample. -/

def total (xs : List Int) : Int := Id.run do
  let mut sum := 0
  for x in xs do
    sum := sum + x
  return sum

theorem total_eq (xs : List Int) : total xs = xs.sum := by cinch

example (xs : List Int) : 0 ≤ total xs := by cinch

def tally (a : Array Nat) : Nat × Nat := Id.run do
  let mut evens := 0
  let mut odds := 0
  for x in a do
    if x % 2 = 0 then evens := evens + 1 else odds := odds + 1
  return (evens, odds)

theorem tally_size (a : Array Nat) : (tally a).1 + (tally a).2 = a.size := by cinch

example (a : Array Nat) : (tally a).1 ≤ (tally a).2 := by cinch

def has (xs : List Int) (y : Int) : Bool := Id.run do
  for x in xs do
    if x = y then return true
  return false

theorem has_iff (xs : List Int) (y : Int) : has xs y ↔ y ∈ xs := by cinch

example (xs : List Int) (y : Int) : has (y :: xs) 0 = has xs 0 := by cinch

def triangle (n : Nat) : Nat := Id.run do
  let mut sum := 0
  for i in [0:n + 1] do
    sum := sum + i
  return sum

theorem triangle_eq (n : Nat) : 2 * triangle n = n * (n + 1) := by cinch

example (n : Nat) : triangle n = n * n := by cinch

def fib : Nat → Nat
  | 0 => 0
  | 1 => 1
  | n + 2 => fib n + fib (n + 1)

def fibFrom (n a b : Nat) : Nat := if n = 0 then a else fibFrom (n - 1) b (a + b)

theorem fibFrom_eq (n : Nat) : fibFrom n 0 1 = fib n := by cinch

example (n : Nat) : fibFrom n 1 1 = fib n := by cinch

def ones (n : Nat) : Nat := if n = 0 then 0 else n % 2 + ones (n / 2)

theorem ones_le (n : Nat) : ones n ≤ n := by cinch

example (n : Nat) : ones n ≤ 3 := by cinch
