import Cinch

/-! A compiler and a semantics. Each `example` is a false twin, and gets a counterexample. -/

inductive Expr where
  | num (n : Int)
  | var (name : String)
  | add (a b : Expr)

def Expr.eval (env : String → Int) : Expr → Int
  | .num n => n
  | .var name => env name
  | .add a b => a.eval env + b.eval env

inductive Op where
  | push (n : Int)
  | load (name : String)
  | add

def run (env : String → Int) : List Op → List Int → List Int
  | [], stack => stack
  | .push n :: rest, stack => run env rest (n :: stack)
  | .load name :: rest, stack => run env rest (env name :: stack)
  | .add :: rest, b :: a :: stack => run env rest ((a + b) :: stack)
  | .add :: rest, stack => run env rest stack

def compile : Expr → List Op
  | .num n => [.push n]
  | .var name => [.load name]
  | .add a b => compile a ++ compile b ++ [.add]

theorem compile_correct (env : String → Int) (e : Expr) : run env (compile e) [] = [e.eval env] := by cinch

example (e : Expr) : (compile e).length ≤ 3 := by cinch

inductive Step : Expr → Expr → Prop where
  | sum (m n : Int) : Step (.add (.num m) (.num n)) (.num (m + n))
  | left {a a' b : Expr} : Step a a' → Step (.add a b) (.add a' b)
  | right {n : Int} {b b' : Expr} : Step b b' → Step (.add (.num n) b) (.add (.num n) b')

inductive Steps : Expr → Expr → Prop where
  | stay (a : Expr) : Steps a a
  | go {a b c : Expr} : Step a b → Steps b c → Steps a c

theorem steps_keep (env : String → Int) (h : Steps a b) : a.eval env = b.eval env := by cinch

theorem step_unique (h : Step a b) (k : Step a c) : b = c := by cinch

example (h : Step a b) : ∃ n, b = .num n := by cinch

inductive Tree (α : Type) where
  | node (value : α) (children : List (Tree α))

mutual
def Tree.size : Tree α → Nat
  | .node _ children => 1 + sizeAll children
def sizeAll : List (Tree α) → Nat
  | [] => 0
  | t :: rest => t.size + sizeAll rest
end

mutual
def Tree.items : Tree α → List α
  | .node value children => value :: itemsAll children
def itemsAll : List (Tree α) → List α
  | [] => []
  | t :: rest => t.items ++ itemsAll rest
end

theorem items_length (t : Tree α) : t.items.length = t.size := by cinch

example (t : Tree α) : t.size = 1 := by cinch
