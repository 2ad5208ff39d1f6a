(* expect: unsafe *)
(* It only rotates. *)
let rec rev = function [] -> [] | x :: rest -> rest @ [x]

let main (xs : int list) = assert (rev (rev xs) = xs && List.rev xs = rev xs)
