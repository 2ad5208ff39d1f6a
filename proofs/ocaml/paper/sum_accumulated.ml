(* expect: safe *)
(* The same, with an accumulator and a continuation. It holds with --integers unbounded. *)
let rec sum n total k = if n <= 0 then k total else sum (n - 1) (total + n) k

let main n = sum n 0 (fun result -> assert (n <= result))
