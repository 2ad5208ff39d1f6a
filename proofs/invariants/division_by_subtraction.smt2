; Repeated subtraction divides.
(define-fun-rec quotient ((r Int) (d Int) (q Int)) Int
  (ite (or (<= d 0) (< r d)) q (quotient (- r d) d (+ q 1))))
(prove (forall ((n Int) (d Int)) (=> (and (>= n 0) (> d 0)) (= (quotient n d 0) (div n d)))))
