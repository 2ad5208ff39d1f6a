(* expect: safe *)
(* An even number of flips changes nothing. *)
let flip b = not b
let rec repeat n f x = if n <= 0 then x else repeat (n - 1) f (f x)
let twice f x = f (f x)

let main n b = assert (repeat n (twice flip) b = b)
