; expect: proved
(assert (not ((_ divisible 3) 6)))
(check-sat)
