; expect: proved
(declare-const p Bool)
(assert (not p))
(check-sat p)
