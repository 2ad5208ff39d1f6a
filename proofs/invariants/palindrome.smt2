; A range that closes from both ends.
(define-fun-rec mirrored ((a (Array Int Int)) (i Int) (j Int)) Bool
  (or (>= i j) (and (= (select a i) (select a j)) (mirrored a (+ i 1) (- j 1)))))
(prove (forall ((a (Array Int Int)) (n Int) (k Int))
  (=> (and (mirrored a 0 (- n 1)) (<= 0 k) (< k n)) (= (select a k) (select a (- n 1 k))))))
