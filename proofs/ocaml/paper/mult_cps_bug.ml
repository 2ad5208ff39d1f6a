(* expect: unsafe *)
(* The continuation subtracts. *)
let rec mult x y k = if x <= 0 || y <= 0 then k 0 else mult x (y - 1) (fun rest -> k (rest + 1 - x))

let main n = mult n n (fun square -> assert (n <= square))
