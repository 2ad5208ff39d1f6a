(* expect: unsafe *)
(* Real: `main scratch` raises Assert_failure. *)
let scratch = Array.make 1 0
let main a =
  if Array.length a > 0 then begin
    scratch.(0) <- 0; a.(0) <- 1; assert (scratch.(0) = 0)
  end
