; The invariant speaks of bounds on a list, for which the file has no function.
(declare-datatype List ((nil) (cons (head Int) (tail List))))
(define-fun-rec ordered ((xs List)) Bool
  (match xs ((nil true)
             ((cons x r) (match r ((nil true) ((cons y s) (and (<= x y) (ordered r)))))))))
(define-fun-rec count ((v Int) (xs List)) Int
  (match xs ((nil 0) ((cons x r) (+ (ite (= v x) 1 0) (count v r))))))
(define-fun-rec app ((xs List) (ys List)) List
  (match xs ((nil ys) ((cons x r) (cons x (app r ys))))))
(define-fun-rec lower ((p Int) (xs List)) List
  (match xs ((nil nil) ((cons x r) (ite (<= x p) (cons x (lower p r)) (lower p r))))))
(define-fun-rec upper ((p Int) (xs List)) List
  (match xs ((nil nil) ((cons x r) (ite (> x p) (cons x (upper p r)) (upper p r))))))
(define-fun-rec sort ((xs List)) List
  (match xs ((nil nil) ((cons p r) (app (sort (lower p r)) (cons p (sort (upper p r))))))))
(prove (! (forall ((xs List)) (ordered (sort xs))) :named is-ordered))
(prove (! (forall ((v Int) (xs List)) (= (count v (sort xs)) (count v xs))) :named keeps-counts))
