; expect: proved
(assert (not (= (ubv_to_int ((_ int_to_bv 4) 17)) 1)))
(check-sat)
