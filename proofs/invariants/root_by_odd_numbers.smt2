; The root by adding odd numbers.
(define-fun-rec root ((n Int) (r Int) (s Int) (t Int)) Int
  (ite (or (> s n) (<= t 0)) r (root n (+ r 1) (+ s t 2) (+ t 2))))
(prove (forall ((n Int))
  (let ((r (root n 0 1 1))) (=> (>= n 0) (and (<= (* r r) n) (< n (* (+ r 1) (+ r 1))))))))
