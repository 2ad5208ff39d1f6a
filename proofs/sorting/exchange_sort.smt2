; Swapping the first pair that is out of order, again and again, ends: each swap undoes an inversion.
(declare-datatype Lst ((nil) (cons (hd Int) (tl Lst))))
(define-fun-rec ordered ((xs Lst)) Bool
  (or (= xs nil) (= (tl xs) nil) (and (<= (hd xs) (hd (tl xs))) (ordered (tl xs)))))
(define-fun-rec swap ((xs Lst)) Lst
  (ite (or (= xs nil) (= (tl xs) nil)) xs
  (ite (<= (hd xs) (hd (tl xs))) (cons (hd xs) (swap (tl xs)))
    (cons (hd (tl xs)) (cons (hd xs) (tl (tl xs)))))))
(define-fun-rec sort ((xs Lst)) Lst (ite (ordered xs) xs (sort (swap xs))))
(prove (forall ((xs Lst)) (ordered (sort xs))))
