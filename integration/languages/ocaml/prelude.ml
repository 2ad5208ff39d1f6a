(* The part of OCaml's standard library that Cinch knows. A program is verified together with what
   it uses of this. Each function calls its arguments in the order in which the real one does. *)

type 'a list = [] | (::) of 'a * 'a list
type 'a option = None | Some of 'a

exception Match_failure of (string * int * int)
exception Assert_failure of (string * int * int)
exception Invalid_argument of string
exception Failure of string
exception Not_found
exception Division_by_zero
exception End_of_file
exception Stack_overflow
exception Out_of_memory
exception Sys_error of string

(* No program can name this module. Its positions are not checked, and its sums have no place. *)
module Unchecked = struct
  (* It stands for each exception that the outside has and the program cannot name. *)
  exception Foreign

  external ( + ) : int -> int -> int = "%add"
  external ( - ) : int -> int -> int = "%subtract"
  external divide : int -> int -> int = "%divide"
  external remainder : int -> int -> int = "%remainder"
  external equivalent : 'a -> 'a -> bool = "%equivalent"
  external fill : int -> 'a -> 'a array = "%fill"
  external read : 'a array -> int -> 'a = "%read"
  external write : 'a array -> int -> 'a -> unit = "%write"
  external size : string -> int = "%length"
  external char_at : string -> int -> char = "%read"
  external char_of_code : int -> char = "%recast"
  external halt : unit -> 'a = "%halt"
  external between : int -> int -> int = "%input"
  external nan : unit -> float = "%nan"
  external unknown : unit -> 'a = "%unknown"
  external reading : exn -> exn -> 'a = "%input"
  external unspecified : unit -> 'a = "%unspecified"
  external undefined : unit -> 'a = "%undefined checked"
  external expose : 'a -> unit = "%expose"
  (* The first is run, and a proof takes the second, which has all the runs of the first. *)
  external versions : 'a -> 'a -> 'a = "%versions"
  (* Two ways to say one thing. The second is for the proofs that know the laws of lists. *)
  external listwise : 'a -> 'a -> 'a = "%listwise"
  external count : 'a list -> int = "%length"
  external joined : 'a list -> 'a list -> 'a list = "%concat"
  external item : 'a list -> int -> 'a = "%get"
  external some_of : 'a list -> ('a -> bool) -> bool = "%some_of"
  external all_of : 'a list -> ('a -> bool) -> bool = "%all_of"
  external images : 'a list -> ('a -> 'b) -> 'b list = "%map"
  external those : 'a list -> ('a -> bool) -> 'a list = "%filter"
  external reduce : 'a list -> ('b -> 'a -> 'b) -> 'b -> 'b = "%reduce"
  (* The condition, which is about a limit of the machine; false if integers are unbounded. *)
  external passes : bool -> bool = "%limit checked"
  external is_ordered : unit -> bool = "%ordered checked"
  external is_mutable : 'a -> bool = "%mutable"
  external fingerprint : 'a -> string = "%fingerprint"
  external shift_left : int -> int -> int = "%shift_left checked"
  external shift_right : int -> int -> int = "%shift_right"
  external truncate : float -> int = "int_of_float"
  external is_line : string -> bool = "is_line"
  external concat : string -> string -> string = "%concat"
  external print : string -> unit = "%print"
  external is_int : string -> bool = "is_int"
  external int_in : string -> int = "int_of_string"
  external substring : string -> int -> int -> string = "substring"
  external string_of_char : char -> string = "string_of_char"
  external format_int : string -> int -> string = "format_int"
  external format_float : string -> float -> string = "format_float"
  external format_string : string -> string -> string = "format_string"

  let format_bool format b = format_string format (if b then "true" else "false")
  let format_char (_ : string) c = string_of_char c
  let keep (text : string) = text
  let drop (_ : string) = print ""

  (* Tells a proof the length of a string that it otherwise knows nothing of. *)
  let of_size n text = if equivalent (size text) n then text else halt ()
end

module Stdlib = struct
  type 'a ref = { mutable contents : 'a }
  type ('a, 'b) result = Ok of 'a | Error of 'b
  type in_channel = Stdin
  type out_channel = Stdout | Stderr

  exception Exit

  external raise : exn -> 'a = "%raise"
  external raise_notrace : exn -> 'a = "%raise"
  let failwith message = raise (Failure message)
  let invalid_arg message = raise (Invalid_argument message)
  let exit (_ : int) = Unchecked.halt ()

  external ( = ) : 'a -> 'a -> bool = "%equal"
  external ( <> ) : 'a -> 'a -> bool = "%unequal"
  external ( < ) : 'a -> 'a -> bool = "%less"
  external ( <= ) : 'a -> 'a -> bool = "%at_most"
  external ( > ) : 'a -> 'a -> bool = "%greater"
  external ( >= ) : 'a -> 'a -> bool = "%at_least"
  external compare : 'a -> 'a -> int = "%compare"
  external ( == ) : 'a -> 'a -> bool = "%identical"
  external ( != ) : 'a -> 'a -> bool = "%distinct"
  let min a b = if a <= b then a else b
  let max a b = if a >= b then a else b

  external not : bool -> bool = "%not"
  external ( && ) : bool -> bool -> bool = "%and"
  external ( & ) : bool -> bool -> bool = "%and"
  external ( || ) : bool -> bool -> bool = "%or"
  external ( or ) : bool -> bool -> bool = "%or"
  external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%pipe"
  external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"

  external ( + ) : int -> int -> int = "%add checked"
  external ( - ) : int -> int -> int = "%subtract checked"
  external ( * ) : int -> int -> int = "%multiply checked"
  let ( / ) a b =
    if b = 0 then raise Division_by_zero
    else if Unchecked.passes (b = -1 && a = -4611686018427387904) then 0 - a
    else Unchecked.divide a b
  let ( mod ) a b = if b = 0 then raise Division_by_zero else Unchecked.remainder a b
  let ( ~- ) n = 0 - n
  let ( ~+ ) (n : int) = n
  let succ n = n + 1
  let pred n = n - 1
  let abs n = if n >= 0 then n else 0 - n
  let max_int = 4611686018427387903
  let min_int = -4611686018427387904

  external ( land ) : int -> int -> int = "%bit_and"
  external ( lor ) : int -> int -> int = "%bit_or"
  external ( lxor ) : int -> int -> int = "%bit_xor"
  let ( lsl ) n bits = Unchecked.(if bits < 0 || passes (bits > 63) then unspecified () else shift_left n bits)
  let ( asr ) n bits = Unchecked.(if bits < 0 || bits > 63 then unspecified () else shift_right n bits)
  let lnot n = Unchecked.(-1 - n)
  let ( lsr ) n bits = if n >= 0 || bits <= 0 || bits > 63 then n asr bits else Unchecked.((n asr 1) - min_int) asr Unchecked.(bits - 1)

  external ( +. ) : float -> float -> float = "+."
  external ( -. ) : float -> float -> float = "-."
  external ( *. ) : float -> float -> float = "*."
  external ( /. ) : float -> float -> float = "/."
  external ( ** ) : float -> float -> float = "pow"
  external ( ~-. ) : float -> float = "negate"
  let ( ~+. ) (x : float) = x
  external mod_float : float -> float -> float = "fmod"
  external atan2 : float -> float -> float = "atan2"
  external sqrt : float -> float = "sqrt"
  external exp : float -> float = "exp"
  external log : float -> float = "log"
  external log10 : float -> float = "log10"
  external sin : float -> float = "sin"
  external cos : float -> float = "cos"
  external tan : float -> float = "tan"
  external atan : float -> float = "atan"
  external floor : float -> float = "floor"
  external ceil : float -> float = "ceil"
  external abs_float : float -> float = "fabs"
  external float : int -> float = "float_of_int"
  external float_of_int : int -> float = "float_of_int"
  let truncate x = if -4611686018427387904. <= x && x < 4611686018427387904. then Unchecked.truncate x else Unchecked.unspecified ()
  let int_of_float = truncate
  let infinity = 1e999
  let neg_infinity = -1e999
  let nan = Unchecked.nan ()
  let max_float = 1.7976931348623157e308
  let min_float = 2.2250738585072014e-308
  let epsilon_float = 2.220446049250313e-16

  external ( ^ ) : string -> string -> string = "%concat"
  external int_of_char : char -> int = "%recast"
  let char_of_int n = if n < 0 || n > 255 then invalid_arg "char_of_int" else Unchecked.char_of_code n
  let string_of_bool b = if b then "true" else "false"
  let string_of_int n = Unchecked.format_int "%d" n
  external string_of_float : float -> string = "string_of_float"
  let int_of_string_opt text = if Unchecked.is_int text then Some (Unchecked.int_in text) else None
  let int_of_string text = if Unchecked.is_int text then Unchecked.int_in text else failwith "int_of_string"

  let ignore _ = ()
  let fst (a, _) = a
  let snd (_, b) = b
  let rec ( @ ) xs ys = match xs with [] -> ys | x :: rest -> x :: (rest @ ys)
  let ( @ ) xs ys = Unchecked.listwise (xs @ ys) (Unchecked.joined xs ys)

  let ref value = { contents = value }
  let ( ! ) cell = cell.contents
  let ( := ) cell value = cell.contents <- value
  let incr cell = cell.contents <- cell.contents + 1
  let decr cell = cell.contents <- cell.contents - 1

  let stdin = Stdin
  let stdout = Stdout
  let stderr = Stderr
  let flush (_ : out_channel) = Unchecked.print ""
  external print_string : string -> unit = "%print"
  let output_string channel text = print_string (match channel with Stdout -> text | Stderr -> "")
  let print_endline text = print_string text; print_string "\n"
  let print_newline () = print_string "\n"
  let print_char c = print_string (Unchecked.string_of_char c)
  let print_int n = print_string (string_of_int n)
  let print_float x = print_string (string_of_float x)
  let prerr_string = Unchecked.drop
  let prerr_endline = Unchecked.drop
  let prerr_int (_ : int) = flush stderr
  let prerr_newline () = flush stderr
  let read_int () : int = Unchecked.reading End_of_file (Failure "int_of_string")
  let read_float () : float = Unchecked.reading End_of_file (Failure "float_of_string")

  let read_line () =
    let line = Unchecked.reading End_of_file End_of_file in
    if Unchecked.is_line line then line else Unchecked.halt ()

  module Obj = struct
    external magic : 'a -> 'b = "%identity"
  end

  module Printf = struct
    external printf : string -> 'a = "%format print"
    external eprintf : string -> 'a = "%format drop"
    external sprintf : string -> 'a = "%format keep"
  end

  module Random = struct
    let init (_ : int) = ()
    let self_init () = ()
    let bits () = Unchecked.between 0 0x3FFFFFFF
    let bool () : bool = Unchecked.unknown ()
    let int bound = if bound <= 0 || bound > 0x3FFFFFFF then invalid_arg "Random.int" else Unchecked.(between 0 (bound - 1))

    let float bound =
      let x : float = Unchecked.unknown () in
      if 0. <= x && x <= bound || bound <= x && x <= 0. then x
      else if bound = bound then 0. else bound
  end

  module Fun = struct
    let id x = x
    let const x _ = x
    let flip f x y = f y x
    let negate test x = not (test x)
  end

  module Int = struct
    type t = int
    let zero = 0
    let one = 1
    let abs = abs
    let max_int = max_int
    let min_int = min_int
    let min (a : int) b = min a b
    let max (a : int) b = max a b
    let equal (a : int) b = a = b
    let compare (a : int) b = compare a b
    let to_string = string_of_int
  end

  module Char = struct
    external code : char -> int = "%recast"
    let chr n = if n < 0 || n > 255 then invalid_arg "Char.chr" else Unchecked.char_of_code n
    let lowercase_ascii c = if 'A' <= c && c <= 'Z' then Unchecked.(char_of_code (code c + 32)) else c
    let uppercase_ascii c = if 'a' <= c && c <= 'z' then Unchecked.(char_of_code (code c - 32)) else c
    let equal (a : char) b = a = b
  end

  module Option = struct
    let some x = Some x
    let is_some = function Some _ -> true | None -> false
    let is_none = function Some _ -> false | None -> true
    let get = function Some x -> x | None -> invalid_arg "option is None"
    let map f = function Some x -> Some (f x) | None -> None
    let bind option f = match option with Some x -> f x | None -> None
    let iter f = function Some x -> f x | None -> ()
    let to_list = function Some x -> [x] | None -> []
  end

  module List = struct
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

    let rec map2 f xs ys =
      match xs, ys with
      | [], [] -> []
      | x :: xs, y :: ys -> let z = f x y in z :: map2 f xs ys
      | _ -> invalid_arg "List.map2"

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
        let rec any = function [] -> halt () | x :: rest -> if unknown () then x else any rest in
        match xs with
        | [] | [_] -> xs
        | _ ->
          versions (fst (first true (length xs) xs))
            (while unknown () do ignore (order (any xs) (any xs) : int) done;
             by_insertion (fun _ _ -> unknown ()))

    let sort = stable_sort
    let fast_sort = stable_sort
  end

  module Array = struct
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

    (* With no rows, only the later releases of OCaml look at the columns. *)
    let make_matrix rows columns x =
      if rows < 0 || passes (rows > 18014398509481983) then invalid_arg "Array.make";
      if columns < 0 && (rows > 0 || unspecified ()) then invalid_arg "Array.make";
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
  end

  module String = struct
    open Unchecked

    external length : string -> int = "%length"
    let get s i = if i < 0 || i >= length s then raise (Invalid_argument "index out of bounds") else char_at s i
    let unsafe_get s i = if i < 0 || i >= length s then undefined () else char_at s i

    let sub s first n =
      if first < 0 || n < 0 || first + n > length s then invalid_arg "String.sub / Bytes.sub"
      else of_size n (substring s first n)

    let tabulate n f =
      let rec from i text = if i >= n then text else from (i + 1) (text ^ string_of_char (f i)) in
      of_size n (from 0 "")

    let init n f = if n < 0 || passes (n > 144115188075855863) then invalid_arg "Bytes.create" else tabulate n f
    let make n c = init n (fun _ -> c)
    let map f s = tabulate (length s) (fun i -> f (char_at s i))
    let uppercase_ascii s = map Char.uppercase_ascii s
    let lowercase_ascii s = map Char.lowercase_ascii s
    let iter (f : char -> unit) s = for i = 0 to length s - 1 do f (char_at s i) done
    let iteri (f : int -> char -> unit) s = for i = 0 to length s - 1 do f i (char_at s i) done

    let index_opt s c =
      let rec from i = if i >= length s then None else if char_at s i = c then Some i else from (i + 1) in
      from 0

    let index s c = match index_opt s c with Some i -> i | None -> raise Not_found
    let contains s c = index_opt s c <> None

    let rec concat separator = function
      | [] -> ""
      | [last] -> last
      | first :: rest -> first ^ separator ^ concat separator rest

    let equal (a : string) b = a = b
    let compare (a : string) b = compare a b
  end

  module Stack = struct
    type 'a t = { mutable items : 'a list }

    exception Empty

    let create () = { items = [] }
    let clear stack = stack.items <- []
    let push x stack = stack.items <- x :: stack.items
    let top stack = match stack.items with [] -> raise Empty | x :: _ -> x
    let pop stack = match stack.items with [] -> raise Empty | x :: rest -> stack.items <- rest; x
    let pop_opt stack = match stack.items with [] -> None | x :: rest -> stack.items <- rest; Some x
    let is_empty stack = match stack.items with [] -> true | _ -> false
    let length stack = List.length stack.items
    let iter f stack = List.iter f stack.items
  end

  module Queue = struct
    type 'a t = { mutable items : 'a list }

    exception Empty

    let create () = { items = [] }
    let clear queue = queue.items <- []
    let add x queue = queue.items <- queue.items @ [x]
    let push = add
    let peek queue = match queue.items with [] -> raise Empty | x :: _ -> x
    let top = peek
    let take queue = match queue.items with [] -> raise Empty | x :: rest -> queue.items <- rest; x
    let pop = take
    let take_opt queue = match queue.items with [] -> None | x :: rest -> queue.items <- rest; Some x
    let is_empty queue = match queue.items with [] -> true | _ -> false
    let length queue = List.length queue.items
  end

  (* Nothing here shows the order of a table, which depends on its hash function. *)
  module Hashtbl = struct
    open Unchecked

    type ('a, 'b) t = { mutable entries : ('a * 'b) list; mutable keys : ('a * string) list }

    (* Once a key has changed, it may lie in the wrong bucket, and nothing is known of the table. *)
    let consult table key =
      if is_mutable key then
        if List.exists (fun (key, seen) -> fingerprint key <> seen) table.keys then begin
          expose table.entries;
          table.entries <- unspecified ()
        end

    let create (_ : int) = { entries = []; keys = [] }
    let clear table = table.entries <- []
    let reset = clear

    let add table key value =
      consult table key;
      if is_mutable key then table.keys <- (key, fingerprint key) :: table.keys;
      table.entries <- (key, value) :: table.entries

    let remove table key = consult table key; table.entries <- List.remove_assoc key table.entries
    let replace table key value = remove table key; add table key value
    let find table key = consult table key; List.assoc key table.entries
    let find_opt table key = consult table key; List.assoc_opt key table.entries
    let mem table key = consult table key; List.mem_assoc key table.entries
    let length table = List.length table.entries
  end
end

open Stdlib
module Pervasives = Stdlib

(* What the compiler's primitives mean, for a program that declares them as its own externals. *)
module Unchecked = struct
  include Unchecked

  module Primitives = struct
    external _identity : 'a -> 'b = "%identity"
    external _opaque : 'a -> 'a = "%identity"
    external _sequand : bool -> bool -> bool = "%and"
    external _sequor : bool -> bool -> bool = "%or"
    external _revapply : 'a -> ('a -> 'b) -> 'b = "%pipe"
    external _apply : ('a -> 'b) -> 'a -> 'b = "%apply"
    external _raise : exn -> 'a = "%raise"
    external _raise_notrace : exn -> 'a = "%raise"
    let _ignore = ignore and _boolnot = not and _compare = compare and _eq = ( == ) and _noteq = ( != )
    let _equal = ( = ) and _notequal = ( <> ) and _lessthan = ( < ) and _lessequal = ( <= )
    let _greaterthan = ( > ) and _greaterequal = ( >= )
    let _addint = ( + ) and _subint = ( - ) and _mulint = ( * ) and _divint = ( / ) and _modint = ( mod )
    let _negint = ( ~- ) and _succint = succ and _predint = pred
    let _andint = ( land ) and _orint = ( lor ) and _xorint = ( lxor )
    let _lslint = ( lsl ) and _lsrint = ( lsr ) and _asrint = ( asr )
    let _addfloat = ( +. ) and _subfloat = ( -. ) and _mulfloat = ( *. ) and _divfloat = ( /. )
    let _negfloat = ( ~-. ) and _absfloat = abs_float and _floatofint = float and _intoffloat = truncate
    let _field0 = fst and _field0' = ( ! ) and _field1 = snd and _setfield0 = ( := )
    let _makemutable = ref and _incr = incr and _decr = decr
    let _array_length = Array.length and _array_safe_get = Array.get and _array_safe_set = Array.set
    let _array_unsafe_get = Array.unsafe_get and _array_unsafe_set = Array.unsafe_set and _caml_make_vect = Array.make
    let _string_length = String.length and _string_safe_get = String.get and _string_unsafe_get = String.unsafe_get
  end
end
