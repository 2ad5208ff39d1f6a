; Insertion keeps a Braun tree in balance.
(declare-datatype Tree ((leaf) (node (left Tree) (key Int) (right Tree))))
(define-fun-rec size ((t Tree)) Int (match t ((leaf 0) ((node l k r) (+ 1 (size l) (size r))))))
(define-fun-rec braun ((t Tree)) Bool
  (match t ((leaf true) ((node l k r) (and (<= (size r) (size l) (+ (size r) 1)) (braun l) (braun r))))))
(define-fun-rec push ((x Int) (t Tree)) Tree
  (match t ((leaf (node leaf x leaf)) ((node l k r) (node (push k r) x l)))))
(define-fun-rec build ((n Int) (t Tree)) Tree (ite (<= n 0) t (build (- n 1) (push n t))))
(prove (forall ((n Int)) (braun (build n leaf))))
