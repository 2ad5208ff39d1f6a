(* expect: safe *)
(* A key is found in a tree into which it was put. *)
type tree = Leaf | Node of tree * int * tree

let rec add key = function
  | Leaf -> Node (Leaf, key, Leaf)
  | Node (left, k, right) as tree ->
    if key < k then Node (add key left, k, right)
    else if key > k then Node (left, k, add key right)
    else tree

let rec find key = function
  | Leaf -> raise Not_found
  | Node (left, k, right) -> if key = k then k else find key (if key < k then left else right)

let main key tree = assert (find key (add key tree) = key)
