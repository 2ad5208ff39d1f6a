(* expect: unsafe *)
(* Real: `ocaml eof_handler_dead.ml </dev/null` raises Division_by_zero. *)
let () =
  let sum = ref 0 and n = ref 0 in
  (try while true do sum := !sum + read_int (); incr n done with End_of_file -> ());
  print_int (!sum / !n)
