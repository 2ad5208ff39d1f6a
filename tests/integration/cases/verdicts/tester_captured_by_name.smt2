; expect: refuted
(declare-datatype Tree ((leaf) (node (left Tree) (right Tree))))
(define-fun is-node ((t Tree)) Bool true)
(assert (= ((_ is node) leaf) false))
(check-sat)
