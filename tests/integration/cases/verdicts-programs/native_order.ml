(* expect: unsafe *)
(* Real, built with ocamlopt, which evaluates the function first: Assert_failure. *)
let count = ref 0
let next () = incr count; !count
let minus a = print_string ""; fun b -> a - b
let () = assert ((next () |> (let n = next () in minus n)) = 1)
