import Cinch

/-! Search trees. Each `example` is a false twin, and gets a counterexample. -/

inductive Tree where
  | leaf
  | node (left : Tree) (key : Nat) (right : Tree)

namespace Tree

def keys : Tree → List Nat
  | leaf => []
  | node l k r => l.keys ++ k :: r.keys

def mirror : Tree → Tree
  | leaf => leaf
  | node l k r => node r.mirror k l.mirror

theorem mirror_injective (s t : Tree) (h : s.mirror = t.mirror) : s = t := by cinch

example (s t : Tree) (h : s.keys = t.keys) : s = t := by cinch

def All (p : Nat → Prop) : Tree → Prop
  | leaf => True
  | node l k r => All p l ∧ p k ∧ All p r

inductive Ordered : Tree → Prop where
  | leaf : Ordered leaf
  | node : All (· < k) l → All (k < ·) r → Ordered l → Ordered r → Ordered (node l k r)

def insert (x : Nat) : Tree → Tree
  | leaf => node leaf x leaf
  | node l k r => if x < k then node (insert x l) k r else if k < x then node l k (insert x r) else node l k r

def has (x : Nat) : Tree → Bool
  | leaf => false
  | node l k r => if x < k then has x l else if k < x then has x r else true

theorem insert_ordered (t : Tree) (h : Ordered t) : Ordered (insert x t) := by cinch

theorem has_iff (t : Tree) (h : Ordered t) : has x t = true ↔ x ∈ t.keys := by cinch

example (t : Tree) : has x t = true ↔ x ∈ t.keys := by cinch

def depthOf (x : Nat) : Tree → Option Int
  | leaf => none
  | node l k r => if x = k then some 0 else do
    let below ← if x < k then depthOf x l else depthOf x r
    pure (below + 1)

theorem depthOf_nonneg (t : Tree) (h : depthOf x t = some d) : 0 ≤ d := by cinch

example (t : Tree) (h : depthOf x t = some d) : d = 0 := by cinch

end Tree
