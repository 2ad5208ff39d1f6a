(* expect: unsafe *)
(* Real: `main (fun _ -> raise Exit) 0` raises Assert_failure. *)
let main (f : int -> int) x =
  let locked = ref false in
  (try locked := true; ignore (f x); locked := false with Exit -> ());
  assert (not !locked)
