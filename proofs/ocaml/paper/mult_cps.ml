(* expect: safe *)
(* The same, with a continuation. *)
(* A sum stops at the greatest integer, for it would otherwise wrap around. *)
let add a b = if b > 0 && a > max_int - b then max_int else a + b

let rec mult x y k = if x <= 0 || y <= 0 then k 0 else mult x (y - 1) (fun rest -> k (add x rest))

let main n = mult n n (fun square -> assert (n <= square))
