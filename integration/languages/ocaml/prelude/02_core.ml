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
external asin : float -> float = "asin"
external acos : float -> float = "acos"
external sinh : float -> float = "sinh"
external cosh : float -> float = "cosh"
external tanh : float -> float = "tanh"
external expm1 : float -> float = "expm1"
external log1p : float -> float = "log1p"
external hypot : float -> float -> float = "hypot"
external copysign : float -> float -> float = "copysign"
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
let float_of_string_opt text = if Unchecked.is_float text then Some (Unchecked.float_in text) else None
let float_of_string text = if Unchecked.is_float text then Unchecked.float_in text else failwith "float_of_string"
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None
let bool_of_string = function "true" -> true | "false" -> false | _ -> invalid_arg "bool_of_string"

let classify_float x =
  if x <> x then FP_nan
  else if x = infinity || x = neg_infinity then FP_infinite
  else if x = 0. then FP_zero
  else if -2.2250738585072014e-308 < x && x < min_float then FP_subnormal
  else FP_normal

let at_exit (last : unit -> unit) = Unchecked.expose last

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

module Obj = struct
  external magic : 'a -> 'b = "%identity"
end

module Fun = struct
  [@@@completed_by Stdlib__Fun]

  let id x = x
  let const x _ = x
  let flip f x y = f y x
  let negate test x = not (test x)

  exception Finally_raised of exn

  let protect finally work =
    let finish () = try finally () with failure -> raise (Finally_raised failure) in
    match work () with result -> finish (); result | exception failure -> finish (); raise failure
end

module Int = struct
  [@@@completed_by Stdlib__Int]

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
  [@@@completed_by Stdlib__Char]

  external code : char -> int = "%recast"
  let chr n = if n < 0 || n > 255 then invalid_arg "Char.chr" else Unchecked.char_of_code n
  let lowercase_ascii c = if 'A' <= c && c <= 'Z' then Unchecked.(char_of_code (code c + 32)) else c
  let uppercase_ascii c = if 'a' <= c && c <= 'z' then Unchecked.(char_of_code (code c - 32)) else c
  let equal (a : char) b = a = b
  let compare a b = Unchecked.(code a - code b)
  let unsafe_chr n = if n < 0 || n > 255 then Unchecked.unspecified () else Unchecked.char_of_code n
end

module Option = struct
  [@@@completed_by Stdlib__Option]

  let some x = Some x
  let is_some = function Some _ -> true | None -> false
  let is_none = function Some _ -> false | None -> true
  let get = function Some x -> x | None -> invalid_arg "option is None"
  let map f = function Some x -> Some (f x) | None -> None
  let bind option f = match option with Some x -> f x | None -> None
  let iter f = function Some x -> f x | None -> ()
  let to_list = function Some x -> [x] | None -> []
end

module Bool = struct
  [@@@completed_by Stdlib__Bool]

  let equal (a : bool) b = a = b
  let compare (a : bool) b = compare a b
  let to_int b = if b then 1 else 0
end

module Float = struct
  [@@@completed_by Stdlib__Float]

  let compare (a : float) b = compare a b
  let is_nan (x : float) = x <> x
  let abs = abs_float and of_int = float and to_int = truncate and of_string = float_of_string
  let rem = mod_float and pow = ( ** ) and sqrt = sqrt and exp = exp and log = log and log10 = log10
  let sin = sin and cos = cos and tan = tan and atan = atan and atan2 = atan2 and floor = floor and ceil = ceil
  external round : float -> float = "round"
  external trunc : float -> float = "trunc"
  let min x y = if x <> x then x else if y <> y || y < x || (x = y && 1. /. y < 0.) then y else x
  let max x y = if x <> x then x else if y <> y || y > x || (x = y && 1. /. x < 0.) then y else x
end

module Result = struct [@@@completed_by Stdlib__Result] end
module Either = struct [@@@completed_by Stdlib__Either] end
module Seq = struct [@@@completed_by Stdlib__Seq] end
module Uchar = struct [@@@completed_by Stdlib__Uchar] end
module Complex = struct [@@@completed_by Stdlib__Complex] end
module Unit = struct [@@@completed_by Stdlib__Unit] end

(* A suspension that has no effect may be run any number of times, and so needs no state. *)
type 'a lazy_t = Pure of (unit -> 'a) | Delayed of 'a suspension ref
and 'a suspension = Waiting of (unit -> 'a) | Done of 'a | Running

module CamlinternalLazy = struct exception Undefined end

module Lazy = struct
  exception Undefined = CamlinternalLazy.Undefined

  let from_fun work = if Unchecked.is_pure () then Pure work else Delayed (ref (Waiting work))
  let from_val value = Pure (fun () -> value)

  let force = function
    | Pure work -> work ()
    | Delayed state -> (
      match !state with
      | Done value -> value
      | Waiting work -> state := Running; let value = work () in state := Done value; value
      (* It forces itself, or it has raised before. *)
      | Running -> raise (Unchecked.unspecified ()))

  let map f suspension = Delayed (ref (Waiting (fun () -> f (force suspension))))
  let is_val = function Pure _ -> Unchecked.unspecified () | Delayed state -> (match !state with Done _ -> true | _ -> false)
end

(* Of these, it is known only which operations cannot raise. *)
type int32 = Int32 of int
type int64 = Int64 of int
type nativeint = Nativeint of int

module Boxed (Kind : sig type t val of_int : int -> t end) = struct
  let unary (_ : Kind.t) : Kind.t = Unchecked.unspecified ()
  let binary (_ : Kind.t) = unary
  let shift (_ : Kind.t) (_ : int) : Kind.t = Unchecked.unspecified ()
  let zero = Kind.of_int 0 and one = Kind.of_int 1 and minus_one = Kind.of_int (-1)
  let neg = unary and succ = unary and pred = unary and abs = unary and lognot = unary
  let add = binary and sub = binary and mul = binary and logand = binary and logor = binary and logxor = binary
  let shift_left = shift and shift_right = shift and shift_right_logical = shift
  let of_int (_ : int) : Kind.t = Unchecked.unspecified ()
  let of_float (_ : float) : Kind.t = Unchecked.unspecified ()
  let to_int (_ : Kind.t) : int = Unchecked.unspecified ()
  let to_float (_ : Kind.t) : float = Unchecked.unspecified ()
  let to_string (_ : Kind.t) : string = Unchecked.unspecified ()
  let equal (_ : Kind.t) (_ : Kind.t) : bool = Unchecked.unspecified ()
  let compare (_ : Kind.t) (_ : Kind.t) : int = Unchecked.unspecified ()
end

module Int32 = Boxed (struct type t = int32 let of_int n = Int32 n end)
module Int64 = Boxed (struct type t = int64 let of_int n = Int64 n end)
module Nativeint = Boxed (struct type t = nativeint let of_int n = Nativeint n end)

