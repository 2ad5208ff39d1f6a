(* expect: unsafe *)
(* The sum leaves out its first term. *)
let rec sum n = if n <= 1 then 0 else n + sum (n - 1)

let main n = assert (n <= sum n)
