; Expressions hold statements and statements hold expressions. Dropping additions of zero changes
; no value. The proof finds the matching claim about statements, and proves both in one induction.
(declare-datatypes ((Exp 0) (Stm 0))
  (((num (n Int)) (cell) (plus (l Exp) (r Exp)) (after (first Stm) (result Exp)))
   ((skip) (set (value Exp)) (seq (s1 Stm) (s2 Stm)))))
(define-funs-rec ((eval ((e Exp) (c Int)) Int) (exec ((s Stm) (c Int)) Int))
  ((match e (((num k) k) (cell c) ((plus a b) (+ (eval a c) (eval b c)))
             ((after s a) (eval a (exec s c)))))
   (match s ((skip c) ((set a) (eval a c)) ((seq a b) (exec b (exec a c)))))))
(define-funs-rec ((tidy ((e Exp)) Exp) (tidy-all ((s Stm)) Stm))
  ((match e (((plus a b) (ite (= a (num 0)) (tidy b) (plus (tidy a) (tidy b))))
             ((after s a) (after (tidy-all s) (tidy a))) (other other)))
   (match s ((skip skip) ((set a) (set (tidy a))) ((seq a b) (seq (tidy-all a) (tidy-all b)))))))
(prove (forall ((e Exp) (c Int)) (= (eval (tidy e) c) (eval e c))))
