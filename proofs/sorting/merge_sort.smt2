; Termination needs a lemma on the size of each half.
(declare-datatype List ((nil) (cons (head Int) (tail List))))
(define-fun-rec ordered ((xs List)) Bool
  (match xs ((nil true)
             ((cons x r) (match r ((nil true) ((cons y s) (and (<= x y) (ordered r)))))))))
(define-fun-rec count ((v Int) (xs List)) Int
  (match xs ((nil 0) ((cons x r) (+ (ite (= v x) 1 0) (count v r))))))
(define-fun-rec merge ((xs List) (ys List)) List
  (ite ((_ is nil) xs) ys
    (ite ((_ is nil) ys) xs
      (ite (<= (head xs) (head ys))
        (cons (head xs) (merge (tail xs) ys))
        (cons (head ys) (merge xs (tail ys)))))))
(define-funs-rec ((evens ((xs List)) List) (odds ((xs List)) List))
  ((match xs ((nil nil) ((cons x r) (cons x (odds r)))))
   (match xs ((nil nil) ((cons x r) (evens r))))))
(define-fun-rec sort ((xs List)) List
  (ite (or ((_ is nil) xs) ((_ is nil) (tail xs))) xs
    (merge (sort (evens xs)) (sort (odds xs)))))
(prove (! (forall ((xs List)) (ordered (sort xs))) :named is-ordered))
(prove (! (forall ((v Int) (xs List)) (= (count v (sort xs)) (count v xs))) :named keeps-counts))
