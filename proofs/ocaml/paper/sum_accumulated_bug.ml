(* expect: unsafe *)
(* Each term is one short. *)
(* A sum stops at the greatest integer, for it would otherwise wrap around. *)
let add a b = if b > 0 && a > max_int - b then max_int else a + b

let rec sum n total k = if n <= 0 then k total else sum (n - 1) (add total (n - 1)) k

let main n = sum n 0 (fun result -> assert (n <= result))
