(* expect: safe *)
(* Real: `ocaml wraparound_false_witness.ml` succeeds, for the product wraps. *)
let next s = s * 1103515245 + 12345
let () = assert (next (next (next 42)) <= max_int)
