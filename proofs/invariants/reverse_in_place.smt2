; Swapping from both ends reverses an array.
(define-fun-rec flip ((a (Array Int Int)) (i Int) (j Int)) (Array Int Int)
  (ite (>= i j) a (flip (store (store a i (select a j)) j (select a i)) (+ i 1) (- j 1))))
(prove (forall ((a (Array Int Int)) (n Int) (k Int))
  (=> (and (<= 0 k) (< k n)) (= (select (flip a 0 (- n 1)) k) (select a (- n 1 k))))))
