; expect: sat
(set-option :auto_config false) (set-option :smt.case_split 3) (set-option :smt.mbqi false) (set-option :timeout 60000)
(define-fun-rec t ((n Int)) Int (ite (<= n 0) 0 (+ n (t (- n 1)))))
(declare-const n Int)
(assert (= (t n) 1275))
(check-sat)
