(* expect: unsafe *)
(* Real: `echo x | ocaml read_int_failure.ml` raises Division_by_zero. *)
let () =
  let parts = try max 1 (read_int ()) with Failure _ -> 0 in
  print_int (100 / parts)
