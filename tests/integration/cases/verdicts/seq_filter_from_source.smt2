; expect: not-refuted
; Each cell of a filtered sequence, where the filter peels off the last cell, is some cell of the source.
(declare-sort Item 0)
(declare-fun wanted (Item) Bool)
(define-fun-rec keep ((s (Seq Item))) (Seq Item)
  (ite (= (seq.len s) 0) s
    (let ((front (keep (seq.extract s 0 (- (seq.len s) 1)))) (last (seq.nth s (- (seq.len s) 1))))
      (ite (wanted last) (seq.++ front (seq.unit last)) front))))
(prove (forall ((s (Seq Item)) (k Int))
  (=> (and (<= 0 k) (< k (seq.len (keep s))))
      (exists ((j Int)) (and (<= 0 j) (< j (seq.len s)) (= (seq.nth s j) (seq.nth (keep s) k)))))))
