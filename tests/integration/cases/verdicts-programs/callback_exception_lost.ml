(* expect: unsafe *)
(* Real: `main (fun f -> f 0) "1"` raises Division_by_zero. *)
let parse s = try int_of_string s with _ -> 0
let main (each : (int -> int) -> int) s = parse s + each (fun x -> 100 / x)
