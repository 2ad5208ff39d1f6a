(* expect: unsafe *)
(* Real: `main max_int` raises Invalid_argument "Array.make". *)
let main n = if n > 0 then (Array.make n 0).(0) else 0
