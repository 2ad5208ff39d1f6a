(* expect: safe *)
(* Reversal is its own inverse. *)
let rec rev = function [] -> [] | x :: rest -> rev rest @ [x]

let main (xs : int list) = assert (rev (rev xs) = xs && List.rev xs = rev xs)
