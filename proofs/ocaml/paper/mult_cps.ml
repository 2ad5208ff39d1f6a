(* expect: safe *)
(* The same, with a continuation. It holds with --integers unbounded. *)
let rec mult x y k = if x <= 0 || y <= 0 then k 0 else mult x (y - 1) (fun rest -> k (x + rest))

let main n = mult n n (fun square -> assert (n <= square))
