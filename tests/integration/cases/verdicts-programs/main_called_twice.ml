(* expect: safe *)
(* Real: `ocaml main_called_twice.ml` succeeds. *)
let log = Array.make 1 0
let used = ref 0
let main () = log.(!used) <- 7; incr used
let () = main ()
