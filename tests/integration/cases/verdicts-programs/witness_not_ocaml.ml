(* expect: unsafe *)
(* Real: `main (Hashtbl.create 1)` raises Not_found. *)
let main (h : (int, int) Hashtbl.t) = Hashtbl.find h 1
