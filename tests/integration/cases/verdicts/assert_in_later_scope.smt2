; expect: refuted
(declare-const x Int)
(prove (> x 0))
(push 1)
(assert (> x 5))
