(* Sets and maps, as sorted lists. That is what the trees of the real ones come to if the order is
   plainly a total one, under which only equal keys are the same. With any other order, a program
   gets the real functor. *)

module Set = struct
  module Make (Order : Stdlib.Set.OrderedType) = struct
    [@@@needs_order Stdlib__Set]

    open Unchecked

    type elt = Order.t
    type t = { elements : elt list }

    let rec insert (x : elt) = function
      | [] -> [x]
      | y :: rest as all -> if equivalent x y then all else if Order.compare x y < 0 then x :: all else y :: insert x rest

    let rec insert_all xs ys = match xs with [] -> ys | x :: rest -> insert x (insert_all rest ys)
    let empty = { elements = [] }
    let is_empty s = match s.elements with [] -> true | _ -> false
    let elements s = s.elements
    let to_list = elements
    let cardinal s = List.length s.elements
    let singleton x = { elements = [x] }
    let mem x s = List.mem x s.elements
    let add x s = { elements = insert x s.elements }
    let of_list xs = { elements = insert_all xs [] }
    let filter test s = { elements = List.filter test s.elements }
    let remove x s = filter (fun y -> not (equivalent y x)) s
    let union a b = { elements = insert_all a.elements b.elements }
    let inter a b = filter (fun x -> mem x b) a
    let diff a b = filter (fun x -> not (mem x b)) a
    let subset a b = List.for_all (fun x -> mem x b) a.elements
    let disjoint a b = not (List.exists (fun x -> mem x b) a.elements)
    let equal a b = equivalent a.elements b.elements
    let compare a b = Stdlib.List.compare Order.compare a.elements b.elements
    let iter f s = List.iter f s.elements
    let fold f s start = List.fold_left (fun total x -> f x total) start s.elements
    let map f s = of_list (List.map f s.elements)
    let filter_map f s = of_list (List.filter_map f s.elements)
    let for_all test s = List.for_all test (if is_pure () then s.elements else shuffled s.elements)
    let exists test s = List.exists test (if is_pure () then s.elements else shuffled s.elements)
    let partition test s = let yes, no = List.partition test s.elements in ({ elements = yes }, { elements = no })
    let split x s = (filter (fun y -> Order.compare y x < 0) s, mem x s, filter (fun y -> Order.compare y x > 0) s)
    let min_elt_opt s = match s.elements with [] -> None | x :: _ -> Some x
    let min_elt s = match s.elements with [] -> raise Not_found | x :: _ -> x
    let max_elt_opt s = match s.elements with [] -> None | x :: rest -> Some (last x rest)
    let max_elt s = match s.elements with [] -> raise Not_found | x :: rest -> last x rest
    let choose = min_elt
    let choose_opt = min_elt_opt
    let find_opt x s = if mem x s then Some x else None
    let find x s = if mem x s then x else raise Not_found
    let to_seq s = Stdlib.List.to_seq s.elements
    let to_rev_seq s = Stdlib.List.to_seq (List.rev s.elements)
    let to_seq_from x s = to_seq (filter (fun y -> Order.compare y x >= 0) s)
    let add_seq xs s = Stdlib.Seq.fold_left (fun s x -> add x s) s xs
    let of_seq xs = add_seq xs empty
  end
end

module Map = struct
  module Make (Order : Stdlib.Map.OrderedType) = struct
    [@@@needs_order Stdlib__Map]

    open Unchecked

    type key = Order.t
    type 'a t = { bindings : (key * 'a) list }

    let rec insert (key : key) value = function
      | [] -> [(key, value)]
      | ((k, _) as first) :: rest as all ->
        if equivalent k key then (key, value) :: rest
        else if Order.compare key k < 0 then (key, value) :: all
        else first :: insert key value rest

    let empty = { bindings = [] }
    let is_empty m = match m.bindings with [] -> true | _ -> false
    let bindings m = m.bindings
    let to_list = bindings
    let cardinal m = List.length m.bindings
    let singleton key value = { bindings = [(key, value)] }
    let add key value m = { bindings = insert key value m.bindings }
    let of_list entries = List.fold_left (fun m (key, value) -> add key value m) empty entries
    let mem key m = List.mem_assoc key m.bindings
    let find key m = List.assoc key m.bindings
    let find_opt key m = List.assoc_opt key m.bindings
    let filter test m = { bindings = List.filter (fun (key, value) -> test key value) m.bindings }
    let remove key m = filter (fun k _ -> not (equivalent k key)) m
    let update key f m = match f (find_opt key m) with None -> remove key m | Some value -> add key value m
    let add_to_list key x m = add key (match find_opt key m with None -> [x] | Some xs -> x :: xs) m
    let iter f m = List.iter (fun (key, value) -> f key value) m.bindings
    let fold f m start = List.fold_left (fun total (key, value) -> f key value total) start m.bindings
    let mapi f m = { bindings = List.map (fun (key, value) -> (key, f key value)) m.bindings }
    let map f m = mapi (fun _ value -> f value) m

    let filter_map f m =
      { bindings = List.filter_map (fun (key, value) -> match f key value with None -> None | Some y -> Some (key, y)) m.bindings }

    let for_all test m = List.for_all (fun (key, value) -> test key value) (if is_pure () then m.bindings else shuffled m.bindings)
    let exists test m = List.exists (fun (key, value) -> test key value) (if is_pure () then m.bindings else shuffled m.bindings)

    let partition test m =
      let yes, no = List.partition (fun (key, value) -> test key value) m.bindings in
      ({ bindings = yes }, { bindings = no })

    let split key m = (filter (fun k _ -> Order.compare k key < 0) m, find_opt key m, filter (fun k _ -> Order.compare k key > 0) m)

    (* The order in which these two call [f] depends on the shapes of the trees. *)
    let union f a b =
      let rec onto = function
        | [] -> b
        | (key, x) :: rest -> (
          match find_opt key b with
          | None -> add key x (onto rest)
          | Some y -> (match f key x y with None -> remove key (onto rest) | Some z -> add key z (onto rest))) in
      if is_pure () then onto a.bindings else unmodelled (f, a, b)

    let merge f a b =
      let keys = fold (fun key _ -> add key ()) a (map ignore b) in
      if is_pure () then filter_map (fun key () -> f key (find_opt key a) (find_opt key b)) keys else unmodelled (f, a, b)

    let equal same a b =
      let rec each xs ys =
        match xs, ys with
        | [], [] -> true
        | (j, x) :: xs, (k, y) :: ys -> equivalent j k && same x y && each xs ys
        | _ -> false in
      each a.bindings b.bindings

    let compare order a b =
      Stdlib.List.compare (fun (j, x) (k, y) -> let c = Order.compare j k in if c <> 0 then c else order x y) a.bindings b.bindings

    let min_binding_opt m = match m.bindings with [] -> None | first :: _ -> Some first
    let min_binding m = match m.bindings with [] -> raise Not_found | first :: _ -> first
    let max_binding_opt m = match m.bindings with [] -> None | x :: rest -> Some (last x rest)
    let max_binding m = match m.bindings with [] -> raise Not_found | x :: rest -> last x rest
    let choose = min_binding
    let choose_opt = min_binding_opt
    let to_seq m = Stdlib.List.to_seq m.bindings
    let to_rev_seq m = Stdlib.List.to_seq (List.rev m.bindings)
    let to_seq_from key m = to_seq (filter (fun k _ -> Order.compare k key >= 0) m)
    let add_seq entries m = Stdlib.Seq.fold_left (fun m (key, value) -> add key value m) m entries
    let of_seq entries = add_seq entries empty
  end
end

module MoreLabels = struct
  module Hashtbl = Hashtbl
  module Map = Map
  module Set = Set
end

