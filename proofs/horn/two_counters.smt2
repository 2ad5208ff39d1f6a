; A loop that counts in ones and in twos. Its invariant is a linear equation.
(set-logic HORN)
(declare-fun Loop (Int Int Int) Bool)
(assert (forall ((n Int)) (=> (>= n 0) (Loop n 0 0))))
(assert (forall ((n Int) (i Int) (s Int)) (=> (and (Loop n i s) (< i n)) (Loop n (+ i 1) (+ s 2)))))
(assert (forall ((n Int) (i Int) (s Int)) (=> (and (Loop n i s) (>= i n)) (= s (* 2 n)))))
(check-sat)
