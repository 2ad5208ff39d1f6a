; The invariant is that the tree is a search tree, which the file never says.
(declare-datatype List ((nil) (cons (head Int) (tail List))))
(define-fun-rec ordered ((xs List)) Bool
  (match xs ((nil true)
             ((cons x r) (match r ((nil true) ((cons y s) (and (<= x y) (ordered r)))))))))
(define-fun-rec count ((v Int) (xs List)) Int
  (match xs ((nil 0) ((cons x r) (+ (ite (= v x) 1 0) (count v r))))))
(define-fun-rec app ((xs List) (ys List)) List
  (match xs ((nil ys) ((cons x r) (cons x (app r ys))))))
(declare-datatype Tree ((leaf) (node (left Tree) (key Int) (right Tree))))
(define-fun-rec add ((v Int) (t Tree)) Tree
  (match t ((leaf (node leaf v leaf))
            ((node l k r) (ite (<= v k) (node (add v l) k r) (node l k (add v r)))))))
(define-fun-rec build ((xs List)) Tree
  (match xs ((nil leaf) ((cons x r) (add x (build r))))))
(define-fun-rec flatten ((t Tree)) List
  (match t ((leaf nil) ((node l k r) (app (flatten l) (cons k (flatten r)))))))
(define-fun sort ((xs List)) List (flatten (build xs)))
(prove (! (forall ((xs List)) (ordered (sort xs))) :named is-ordered))
(prove (! (forall ((v Int) (xs List)) (= (count v (sort xs)) (count v xs))) :named keeps-counts))
