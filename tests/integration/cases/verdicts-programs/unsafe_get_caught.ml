(* expect: unsafe *)
(* Real: `main 1` reads past the array and raises Assert_failure. *)
let main i = let a = [| 1 |] in assert ((try Array.unsafe_get a i with Invalid_argument _ -> 1) = 1)
