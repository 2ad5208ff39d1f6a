module Array = struct
  [@@@completed_by Stdlib__Array]

  open Unchecked

  external length : 'a array -> int = "%length"
  let get a i = if i < 0 || i >= length a then raise (Invalid_argument "index out of bounds") else read a i
  let set a i x = if i < 0 || i >= length a then raise (Invalid_argument "index out of bounds") else write a i x
  let unsafe_get a i = if i < 0 || i >= length a then undefined () else read a i
  let unsafe_set a i x = if i < 0 || i >= length a then undefined () else write a i x
  let make n x = if n < 0 || passes (n > 18014398509481983) then invalid_arg "Array.make" else fill n x
  let create = make

  let tabulate n f =
    if n <= 0 then [||]
    else
      let a = fill n (f 0) in
      for i = 1 to n - 1 do write a i (f i) done;
      a

  let init n f =
    if n < 0 then invalid_arg "Array.init"
    else if passes (n > 18014398509481983) then make n (f 0)
    else tabulate n f

(* OCaml 4.13 to 5.1 *)
  let check_columns (_ : int) = ()
(* OCaml 5.2 to 5.3 *)
  let check_columns n = if n < 0 then invalid_arg "Array.make_matrix"
(* OCaml 4.13 to 5.3 *)

  let make_matrix rows columns x =
    check_columns columns;
    if rows < 0 || passes (rows > 18014398509481983) then invalid_arg "Array.make";
    tabulate rows (fun _ -> make columns x)

  let map f a = tabulate (length a) (fun i -> f (read a i))
  let mapi f a = tabulate (length a) (fun i -> f i (read a i))
  let copy a = tabulate (length a) (read a)

  let append a b = tabulate (length a + length b) (fun i -> if i < length a then read a i else read b (i - length a))

  let sub a first n =
    if first < 0 || n < 0 || first + n > length a then invalid_arg "Array.sub"
    else tabulate n (fun i -> read a (first + i))

  let blit source first target start n =
    if first < 0 || start < 0 || n < 0 || first + n > length source || start + n > length target
    then invalid_arg "Array.blit"
    else if first < start then for i = n - 1 downto 0 do write target (start + i) (read source (first + i)) done
    else for i = 0 to n - 1 do write target (start + i) (read source (first + i)) done

  let iter (f : 'a -> unit) a = for i = 0 to length a - 1 do f (read a i) done
  let iteri (f : int -> 'a -> unit) a = for i = 0 to length a - 1 do f i (read a i) done

  let fold_left f start a =
    let rec from i total = if i >= length a then total else from (i + 1) (f total (read a i)) in
    from 0 start

  let fold_right f a last =
    let rec from i total = if i < 0 then total else from (i - 1) (f (read a i) total) in
    from (length a - 1) last

  let exists test a =
    let rec from i = i < length a && (test (read a i) || from (i + 1)) in
    from 0

  let for_all test a = not (exists (fun x -> not (test x)) a)
  let mem x a = exists (fun y -> equivalent y x) a
  let to_list a = fold_right (fun x rest -> x :: rest) a []

  let of_list = function
    | [] -> [||]
    | first :: _ as xs ->
      let a = fill (List.length xs) first in
      List.iteri (write a) xs;
      a

  let stable_sort order a =
    if is_ordered () then List.iteri (write a) (List.stable_sort order (to_list a))
    else if length a > 1 then begin
      (* This makes the comparisons and the writes that the real one does. *)
      let n = length a in
      let spare = fill (n - n / 2) (read a 0) in
      let rec sink x target low i =
        if i > low && order (read target (i - 1)) x > 0 then (write target i (read target (i - 1)); sink x target low (i - 1))
        else write target i x in
      let rec weave i i_end right j j_end target k =
        if i = i_end then for m = j to j_end - 1 do write target (k + m - j) (read right m) done
        else if j = j_end then for m = i to i_end - 1 do write target (k + m - i) (read a m) done
        else
          let x = read a i and y = read right j in
          if order x y <= 0 then (write target k x; weave (i + 1) i_end right j j_end target (k + 1))
          else (write target k y; weave i i_end right (j + 1) j_end target (k + 1)) in
      let rec into target k right j first n =
        if n <= 5 then for i = 0 to n - 1 do sink (read a (first + i)) target k (k + i) done
        else begin
          let half = n / 2 in
          let part target k first n = into target k target (k + n / 2) first n in
          part right j (first + half) (n - half);
          part a (first + n - half) first half;
          weave (first + n - half) (first + n) right j (j + n - half) target k
        end in
      let any () = if unknown () then read a (between 0 (n - 1)) else read spare 0 in
      versions (into a 0 spare 0 0 n)
        (while unknown () do
           if unknown () then ignore (order (any ()) (any ()) : int);
           if unknown () then write a (between 0 (n - 1)) (any ()) else write spare 0 (any ())
         done)
    end

  let fill a first n x =
    if first < 0 || n < 0 || first + n > length a then invalid_arg "Array.fill"
    else for i = first to first + n - 1 do write a i x done

  let concat arrays = List.fold_left append [||] arrays
  let fast_sort = stable_sort
end

module ArrayLabels = Array

