(* expect: unsafe *)
(* It copies the list. *)
let rec rev_then xs k = match xs with [] -> k [] | x :: rest -> rev_then rest (fun r -> k (x :: r))

let main (xs : int list) = assert (rev_then xs (fun r -> r) = List.rev xs)
