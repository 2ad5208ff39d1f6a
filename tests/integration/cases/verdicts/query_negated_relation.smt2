; expect: unknown
; #b10 is dead, though a model may make `reach` true everywhere.
(declare-rel edge ((_ BitVec 2) (_ BitVec 2)))
(declare-rel node ((_ BitVec 2)))
(declare-rel reach ((_ BitVec 2)))
(declare-rel dead ((_ BitVec 2)))
(declare-var x (_ BitVec 2))
(declare-var y (_ BitVec 2))
(rule (node #b00))(rule (node #b01))(rule (node #b10))
(rule (edge #b00 #b01))
(rule (reach #b00))
(rule (=> (and (reach x) (edge x y)) (reach y)))
(rule (=> (and (node x) (not (reach x))) (dead x)))
(query dead)
