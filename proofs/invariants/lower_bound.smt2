; A binary search for the first position that is not below a key.
(define-fun-rec lower ((a (Array Int Int)) (x Int) (lo Int) (hi Int)) Int
  (let ((mid (div (+ lo hi) 2)))
    (ite (>= lo hi) lo (ite (< (select a mid) x) (lower a x (+ mid 1) hi) (lower a x lo mid)))))
(prove (forall ((a (Array Int Int)) (n Int) (x Int) (k Int))
  (=> (and (forall ((i Int) (j Int)) (=> (and (<= 0 i) (<= i j) (< j n)) (<= (select a i) (select a j))))
           (<= 0 k) (< k n))
      (= (< k (lower a x 0 n)) (< (select a k) x)))))
