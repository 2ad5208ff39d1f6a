; expect: unknown
; n = -1 reaches fail. Z3 gives an error.
(declare-const n Int)
(declare-rel inv (Int))
(declare-rel fail ())
(declare-var x Int)
(rule (inv n))
(rule (=> (and (inv x) (< x 0)) fail))
(query fail)
