(* expect: safe *)
(* The sum up to a number is at least that number. *)
let rec sum n = if n <= 0 then 0 else n + sum (n - 1)

let main n = assert (n <= sum n)
