(** Queues that never change. *)

type t

val empty : t
val push : int -> t -> t

val pop : t -> (int * t) option
(** The oldest element, and the others. *)

val length : t -> int
val to_list : t -> int list

val mean : t -> int option
(** Rounded towards zero. *)
