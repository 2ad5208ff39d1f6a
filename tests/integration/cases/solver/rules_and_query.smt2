; expect: unsat
(declare-rel Inv (Int))
(declare-rel Bad ())
(declare-var i Int)
(rule (Inv 0))
(rule (=> (Inv i) (Inv (+ i 1))))
(rule (=> (and (Inv i) (< i 0)) Bad))
(query Bad)
