(* expect: unsafe *)
type node = { mutable v : int; mutable nx : node option }
type obj = { get : unit -> int; set : int -> unit }
type tr = Lf of int ref | Nd of tr * tr | Fn of (int -> tr)
exception ER of int ref
exception EF of (int -> int)
exception EI of int
let rec rep n f x = if n <= 0 then x else rep (n - 1) f (f x)
let rec pick n x y = if n <= 0 then x else pick (n - 1) y x
let rec via n x = if n <= 0 then x else (let y = via (n - 1) x in y)
let rec later n f = if n <= 0 then f () else (later (n - 1) f; ())
let rec lastn n d = match d.nx with Some e when n > 0 -> lastn (n - 1) e | _ -> d
let rec leaf = function Lf r -> r | Nd (_, t) -> leaf t | Fn f -> leaf (f 1)
let mk r = { get = (fun () -> !r); set = (fun x -> r := x) }
let rec ping n r s = if n > 0 then (incr r; pong (n - 1) s r) and pong n r s = if n > 0 then (r := !s + 1; ping (n - 1) r s)
let main k j a b = if truncate (float k) * 7 = 6913580247 && a = 2 && b = 0 then begin
  let x0 = (ref 0) in
  let x1 = ((fun () -> x0)) in
  let x2 = ((if b > 1 then ((via 2 x0)) else x0)) in
  let x3 = ((fun z -> ((try (incr x2); later 1 (fun () -> (incr x0); raise (EI a)) with EI _ -> incr x2)); z + 1)) in
  (incr ((ref 1)));
  (ignore (((rep b (fun g z -> g (z + 1)) x3)) ((if x0 == x2 then 1 else 0))));
  if j = 0 then (let res = !x0 in assert (res <> (3))) else
  if j = 1 then (let res = !(x1 ()) in assert (res <> (3))) else
  if j = 2 then (let res = !x2 in assert (res <> (3))) else
  if j = 3 then (let res = (!((x1 ()))) in assert (res <> (3))) else
  () end
