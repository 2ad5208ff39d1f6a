; A counter that climbs in the second half only.
(define-fun-rec climb ((x Int) (y Int) (n Int)) Int
  (ite (>= x (* 2 n)) y (climb (+ x 1) (ite (>= x n) (+ y 1) y) n)))
(prove (forall ((n Int)) (=> (>= n 0) (= (climb 0 n n) (* 2 n)))))
