; expect: proved
(declare-datatypes () ((Nat :source Peano.Nat (Z :source Peano.Z) (S :source Peano.S (p Nat)))))
(define-fun-rec plus :source Peano.plus ((x Nat) (y Nat)) Nat (ite (is-Z x) y (S (plus (p x) y))))
(prove (forall ((x Nat)) (= (plus x Z) x)))
