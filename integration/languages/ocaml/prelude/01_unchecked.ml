(* Cinch's model of OCaml's standard library. These files are one structure, which stands for
   [Stdlib], and a program is verified together with what it uses of it. Each function calls its
   arguments in the order in which the real one does.

   A module with [@@@completed_by Unit] takes what it lacks from the compiler's own source of that
   unit. Labels are left out, for an argument is known by its position once it is typed.
   What differs between releases stands in sections, as in the exporter's [versions.ml]. *)

(* No program can name this module. Its positions are not checked, and its sums have no place. *)
module Unchecked = struct
  (* It stands for each exception that the outside has and the program cannot name. *)
  exception Foreign

  (* Each program has these, for the runtime can raise them. *)
  let built_in = function
    | Match_failure _ | Assert_failure _ | Invalid_argument _ | Failure _ | Not_found | Division_by_zero
    | End_of_file | Stack_overflow | Out_of_memory | Sys_error _ | Foreign | _ -> ()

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
  (* A call of which nothing is known. *)
  external unmodelled : 'a -> 'b = "%unmodelled checked"
  (* Code that the program has handed to the outside may run here. *)
  external foreign : unit -> unit = "%opaque"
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
  (* These two are about the first argument at the place where the program names the function. *)
  external is_pure : unit -> bool = "%pure checked"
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
  external string_of_chars : char array -> string = "string_of_chars"
  external format_int : string -> int -> string = "format_int"
  external format_float : string -> float -> string = "format_float"
  external format_string : string -> string -> string = "format_string"
  external escaped : string -> string = "escaped"
  external code_of_char : char -> int = "%recast"
  external is_float : string -> bool = "is_float"
  external float_in : string -> float = "float_of_string"
  external identical : 'a -> 'a -> bool = "%identical"

  let format_bool conversion b = format_string conversion (if b then "true" else "false")
  let format_char (_ : string) c = string_of_char c
  let format_quoted conversion text = format_string conversion (concat "\"" (concat (escaped text) "\""))
  let format_unknown (_ : string) : string = unspecified ()

  (* Tells a proof the length of a string that it otherwise knows nothing of. *)
  let of_size n text = if equivalent (size text) n then text else halt ()

  (* An exception that is declared inside a function is a new one each time. This tells them apart. *)
  type token = { mutable unused : unit }

  let token () = { unused = () }
  let is_token (a : token) b = identical a b

  (* What a traversal goes on to is not specified, once its function has changed the container. *)
  let disturbed reachable = expose reachable; foreign (); unspecified ()

  let rec any = function [] -> halt () | x :: rest -> if unspecified () then x else any rest

  (* Of the list [x :: rest]. *)
  let rec last x = function [] -> x | y :: rest -> last y rest

  (* In an order that is not specified. A proof does not know that each comes once. *)
  let shuffled all =
    let rec each = function [] -> [] | _ :: rest -> let x = any all in x :: each rest in
    match all with [] | [_] -> all | _ -> each all
end
