; It terminates because the least element is a member.
(declare-datatype List ((nil) (cons (head Int) (tail List))))
(define-fun-rec ordered ((xs List)) Bool
  (match xs ((nil true)
             ((cons x r) (match r ((nil true) ((cons y s) (and (<= x y) (ordered r)))))))))
(define-fun-rec count ((v Int) (xs List)) Int
  (match xs ((nil 0) ((cons x r) (+ (ite (= v x) 1 0) (count v r))))))
(define-fun-rec least ((v Int) (xs List)) Int
  (match xs ((nil v) ((cons x r) (least (ite (<= x v) x v) r)))))
(define-fun-rec remove ((v Int) (xs List)) List
  (match xs ((nil nil) ((cons x r) (ite (= v x) r (cons x (remove v r)))))))
(define-fun-rec sort ((xs List)) List
  (match xs ((nil nil) ((cons x r) (let ((m (least x r))) (cons m (sort (remove m xs))))))))
(prove (! (forall ((xs List)) (ordered (sort xs))) :named is-ordered))
(prove (! (forall ((v Int) (xs List)) (= (count v (sort xs)) (count v xs))) :named keeps-counts))
