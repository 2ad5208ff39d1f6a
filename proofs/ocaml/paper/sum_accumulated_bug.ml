(* expect: unsafe *)
(* Each term is one short. *)
let rec sum n total k = if n <= 0 then k total else sum (n - 1) (total + n - 1) k

let main n = sum n 0 (fun result -> assert (n <= result))
