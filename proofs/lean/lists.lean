import Cinch

/-! Functions on lists. Each `example` is a false twin, and gets a counterexample. -/

def rev : List α → List α
  | [] => []
  | x :: xs => rev xs ++ [x]

def revOnto : List α → List α → List α
  | [], acc => acc
  | x :: xs, acc => revOnto xs (x :: acc)

theorem rev_rev (xs : List α) : rev (rev xs) = xs := by cinch

theorem revOnto_nil (xs : List α) : revOnto xs [] = rev xs := by cinch

example (xs : List α) : rev xs = xs := by cinch

def place (x : Nat) : List Nat → List Nat
  | [] => [x]
  | y :: ys => if x ≤ y then x :: y :: ys else y :: place x ys

def sort : List Nat → List Nat
  | [] => []
  | x :: xs => place x (sort xs)

def sorted : List Nat → Bool
  | x :: y :: rest => x ≤ y && sorted (y :: rest)
  | _ => true

theorem sort_sorted (xs : List Nat) : sorted (sort xs) := by cinch

theorem sort_count (xs : List Nat) (n : Nat) : (sort xs).count n = xs.count n := by cinch

example (xs : List Nat) (x : Nat) : sorted (place x xs) := by cinch

def merge : List Nat → List Nat → List Nat
  | [], ys => ys
  | xs, [] => xs
  | x :: xs, y :: ys => if x ≤ y then x :: merge xs (y :: ys) else y :: merge (x :: xs) ys

theorem merge_length (xs ys : List Nat) : (merge xs ys).length = xs.length + ys.length := by cinch

theorem merge_sorted (xs ys : List Nat) : sorted xs → sorted ys → sorted (merge xs ys) := by cinch

example (xs ys : List Nat) : merge xs ys = merge ys xs := by cinch
