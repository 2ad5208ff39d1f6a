; The counter overruns its limit, but only after a million steps.
(set-logic HORN)
(declare-fun Count (Int) Bool)
(assert (! (forall ((i Int)) (=> (= i 0) (Count i))) :named start))
(assert (! (forall ((i Int)) (=> (and (Count i) (< i 3000001)) (Count (+ i 3)))) :named step))
(assert (! (forall ((i Int)) (=> (Count i) (<= i 3000001))) :named limit))
(check-sat)
