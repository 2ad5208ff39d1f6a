; Each goal needs one lemma about insert.
(declare-datatype List ((nil) (cons (head Int) (tail List))))
(define-fun-rec ordered ((xs List)) Bool
  (match xs ((nil true)
             ((cons x r) (match r ((nil true) ((cons y s) (and (<= x y) (ordered r)))))))))
(define-fun-rec count ((v Int) (xs List)) Int
  (match xs ((nil 0) ((cons x r) (+ (ite (= v x) 1 0) (count v r))))))
(define-fun-rec insert ((v Int) (xs List)) List
  (match xs ((nil (cons v nil))
             ((cons x r) (ite (<= v x) (cons v xs) (cons x (insert v r)))))))
(define-fun-rec sort ((xs List)) List
  (match xs ((nil nil) ((cons x r) (insert x (sort r))))))
(prove (! (forall ((xs List)) (ordered (sort xs))) :named is-ordered))
(prove (! (forall ((v Int) (xs List)) (= (count v (sort xs)) (count v xs))) :named keeps-counts))
