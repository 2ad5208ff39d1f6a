(* expect: safe *)
let hash s = let h = ref 0 in String.iter (fun c -> h := (!h * 31 + Char.code c) land max_int) s; !h
let main s = let buckets = Array.make 64 0 in buckets.(hash s mod 64)
