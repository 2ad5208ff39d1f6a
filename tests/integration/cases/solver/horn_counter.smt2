; expect: sat
(set-logic HORN)
(declare-fun Inv (Int Int) Bool)
(assert (Inv 0 0))
(assert (forall ((i Int) (s Int)) (=> (and (Inv i s) (< i 100)) (Inv (+ i 1) (+ s 1)))))
(assert (forall ((i Int) (s Int)) (=> (and (Inv i s) (> i 100)) false)))
(check-sat)
