; expect: sat
(declare-const x Int)
(assert (and (<= 0 x) (< x 42)))
(maximize x)
(check-sat)
(get-value (x))
