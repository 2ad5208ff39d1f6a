; A tree is read back from its prefix form.
(declare-datatype Tree ((leaf) (node (left Tree) (key Int) (right Tree))))
(declare-datatype Lst ((nil) (cons (hd Int) (tl Lst))))
(declare-datatype Read ((bad) (got (tree Tree) (rest Lst))))
(define-fun-rec len ((xs Lst)) Int (match xs ((nil 0) ((cons x r) (+ 1 (len r))))))
(define-fun-rec emit ((t Tree) (k Lst)) Lst
  (match t ((leaf (cons 0 k)) ((node l x r) (cons 1 (cons x (emit l (emit r k))))))))
(define-fun-rec take ((fuel Int) (xs Lst)) Read
  (ite (or (<= fuel 0) (= xs nil)) bad
  (ite (= (hd xs) 0) (got leaf (tl xs))
  (ite (= (tl xs) nil) bad
    (match (take (- fuel 1) (tl (tl xs)))
      ((bad bad)
       ((got l ys) (match (take (- fuel 1) ys) ((bad bad) ((got r zs) (got (node l (hd (tl xs)) r) zs)))))))))))
(prove (forall ((t Tree)) (= (take (len (emit t nil)) (emit t nil)) (got t nil))))
