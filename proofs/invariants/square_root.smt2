; The root by bisection lies between two squares.
(define-fun-rec root ((n Int) (lo Int) (hi Int)) Int
  (let ((mid (div (+ lo hi) 2)))
    (ite (<= (- hi lo) 1) lo (ite (<= (* mid mid) n) (root n mid hi) (root n lo mid)))))
(prove (forall ((n Int))
  (let ((r (root n 0 (+ n 1)))) (=> (>= n 0) (and (<= (* r r) n) (< n (* (+ r 1) (+ r 1))))))))
