module List = struct
  [@@@completed_by Stdlib__List]

  open Unchecked

  let rec length = function [] -> 0 | _ :: rest -> 1 + length rest
  let length xs = listwise (length xs) (count xs)
  let cons x rest = x :: rest
  let hd = function [] -> failwith "hd" | x :: _ -> x
  let tl = function [] -> failwith "tl" | _ :: rest -> rest
  let append = ( @ )
  let rec rev_append xs ys = match xs with [] -> ys | x :: rest -> rev_append rest (x :: ys)
  let rev xs = rev_append xs []
  let rec concat = function [] -> [] | xs :: rest -> xs @ concat rest
  let flatten = concat

  let nth_opt xs n =
    let rec at xs n = match xs with [] -> None | x :: rest -> if n = 0 then Some x else at rest (n - 1) in
    if n < 0 then invalid_arg "List.nth" else at xs n

  let nth xs n =
    let rec at xs n = match xs with [] -> failwith "nth" | x :: rest -> if n = 0 then x else at rest (n - 1) in
    if n < 0 then invalid_arg "List.nth" else listwise (at xs n) (if n < count xs then item xs n else failwith "nth")

  let init n f =
    let rec from i = if i >= n then [] else let x = f i in x :: from (i + 1) in
    if n < 0 then invalid_arg "List.init" else from 0

  let rec iter f = function [] -> () | x :: rest -> let () = f x in iter f rest
  let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest
  let map f xs = listwise (map f xs) (images xs f)
  let rev_map f xs = rev (map f xs)

  let iteri f xs =
    let rec from i = function [] -> () | x :: rest -> let () = f i x in from (i + 1) rest in
    from 0 xs

  let mapi f xs =
    let rec from i = function [] -> [] | x :: rest -> let y = f i x in y :: from (i + 1) rest in
    from 0 xs

  let rec fold_left f total = function [] -> total | x :: rest -> fold_left f (f total x) rest
  let fold_left f total xs = listwise (fold_left f total xs) (reduce xs f total)
  let rec fold_right f xs last = match xs with [] -> last | x :: rest -> f x (fold_right f rest last)
  let rec for_all test = function [] -> true | x :: rest -> test x && for_all test rest
  let for_all test xs = listwise (for_all test xs) (all_of xs test)
  let rec exists test = function [] -> false | x :: rest -> test x || exists test rest
  let exists test xs = listwise (exists test xs) (some_of xs test)
  let rec mem x = function [] -> false | y :: rest -> equivalent y x || mem x rest
  let mem x xs = listwise (mem x xs) (some_of xs (fun y -> equivalent y x))

  let rec find test = function [] -> raise Not_found | x :: rest -> if test x then x else find test rest
  let rec find_opt test = function [] -> None | x :: rest -> if test x then Some x else find_opt test rest

  let rec find_map f = function
    | [] -> None
    | x :: rest -> (match f x with None -> find_map f rest | found -> found)

  let rec filter test = function [] -> [] | x :: rest -> if test x then x :: filter test rest else filter test rest
  let filter test xs = listwise (filter test xs) (those xs test)
  let find_all = filter

  let filteri test xs =
    let rec from i = function
      | [] -> []
      | x :: rest -> if test i x then x :: from (i + 1) rest else from (i + 1) rest in
    from 0 xs

  let rec filter_map f = function
    | [] -> []
    | x :: rest -> (match f x with None -> filter_map f rest | Some y -> y :: filter_map f rest)

  let rec concat_map f = function [] -> [] | x :: rest -> let ys = f x in ys @ concat_map f rest

  let rec partition test = function
    | [] -> ([], [])
    | x :: rest ->
      let passes = test x in
      let yes, no = partition test rest in
      if passes then (x :: yes, no) else (yes, x :: no)

  let rec assoc key = function
    | [] -> raise Not_found
    | (k, value) :: rest -> if equivalent k key then value else assoc key rest

  let rec assoc_opt key = function
    | [] -> None
    | (k, value) :: rest -> if equivalent k key then Some value else assoc_opt key rest

  let rec mem_assoc key = function [] -> false | (k, _) :: rest -> equivalent k key || mem_assoc key rest

  let rec remove_assoc key = function
    | [] -> []
    | ((k, _) as entry) :: rest -> if equivalent k key then rest else entry :: remove_assoc key rest

  let rec split = function [] -> ([], []) | (x, y) :: rest -> let xs, ys = split rest in (x :: xs, y :: ys)

  let rec combine xs ys =
    match xs, ys with
    | [], [] -> []
    | x :: xs, y :: ys -> (x, y) :: combine xs ys
    | _ -> invalid_arg "List.combine"

  let rec iter2 f xs ys =
    match xs, ys with
    | [], [] -> ()
    | x :: xs, y :: ys -> let () = f x y in iter2 f xs ys
    | _ -> invalid_arg "List.iter2"

  let rec fold_left2 f total xs ys =
    match xs, ys with
    | [], [] -> total
    | x :: xs, y :: ys -> fold_left2 f (f total x y) xs ys
    | _ -> invalid_arg "List.fold_left2"

  let rec for_all2 test xs ys =
    match xs, ys with
    | [], [] -> true
    | x :: xs, y :: ys -> test x y && for_all2 test xs ys
    | _ -> invalid_arg "List.for_all2"

  let rec exists2 test xs ys =
    match xs, ys with
    | [], [] -> false
    | x :: xs, y :: ys -> test x y || exists2 test xs ys
    | _ -> invalid_arg "List.exists2"

  let rec merge order xs ys =
    match xs, ys with
    | [], rest | rest, [] -> rest
    | x :: xs', y :: ys' -> if order x y <= 0 then x :: merge order xs' ys else y :: merge order xs ys'

  let stable_sort order xs =
    let by_insertion before =
      let rec insert x = function [] -> [x] | y :: rest -> if before x y then x :: y :: rest else y :: insert x rest in
      let rec sort = function [] -> [] | x :: rest -> insert x (sort rest) in
      sort xs in
    if is_ordered () then by_insertion (fun x y -> order x y <= 0)
    else
      (* This compares the pairs that the real one does. Each level sorts the other way round. *)
      let before up x y = (order x y <= 0) = up in
      let rec weave up xs ys done_ =
        match xs, ys with
        | [], rest | rest, [] -> rev_append rest done_
        | x :: xs', y :: ys' -> if before up x y then weave up xs' ys (x :: done_) else weave up xs ys' (y :: done_) in
      let rec first up n xs =
        match xs with
        | x :: y :: rest when n = 2 -> ((if before up x y then [x; y] else [y; x]), rest)
        | x :: y :: z :: rest when n = 3 ->
          let low, high = if before up x y then (x, y) else (y, x) in
          ((if before up high z then [low; high; z] else if before up low z then [low; z; high] else [z; low; high]), rest)
        | _ ->
          let left, rest = first (not up) (n / 2) xs in
          let right, rest = first (not up) (n - n / 2) rest in
          (weave (not up) left right [], rest) in
      match xs with
      | [] | [_] -> xs
      | _ ->
        versions (fst (first true (length xs) xs))
          (while unknown () do ignore (order (any xs) (any xs) : int) done;
           by_insertion (fun _ _ -> unknown ()))

  let sort = stable_sort
  let fast_sort = stable_sort
end

module ListLabels = List

