(* expect: safe *)
(* A reversal in continuation-passing style, whose closures become data. *)
let rec rev_then xs k = match xs with [] -> k [] | x :: rest -> rev_then rest (fun r -> k (r @ [x]))

let main (xs : int list) = assert (rev_then xs (fun r -> r) = List.rev xs)
