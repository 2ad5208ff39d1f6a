module Pervasives = struct
  include Stdlib

  exception Exit
end

(* What the compiler's primitives mean, where a program declares one as its own external. A quote
   marks each further type at which one has a meaning. *)
module Primitives = struct
  let _identity = Char.unsafe_chr
  external _identity' : 'a -> 'b = "%identity"
  external _opaque : 'a -> 'a = "%identity"
  external _sequand : bool -> bool -> bool = "%and"
  external _sequor : bool -> bool -> bool = "%or"
  external _revapply : 'a -> ('a -> 'b) -> 'b = "%pipe"
  external _apply : ('a -> 'b) -> 'a -> 'b = "%apply"
  external _raise : exn -> 'a = "%raise"
  external _reraise : exn -> 'a = "%raise"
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
  let _bytes_length = Bytes.length and _bytes_safe_get = Bytes.get and _bytes_safe_set = Bytes.set
  let _bytes_unsafe_get = Bytes.unsafe_get and _bytes_unsafe_set = Bytes.unsafe_set and _caml_create_bytes = Bytes.create
  let _bytes_to_string = Bytes.to_string and _bytes_of_string = Bytes.of_string and _lazy_force = Lazy.force
  let _caml_string_equal = String.equal and _caml_bytes_equal = Bytes.equal
end

(* The same, in the compiler's own library, which is taken to stay within bounds. *)
module Trusted = struct
  open Unchecked

  let _array_unsafe_get a i = if i < 0 || i >= Array.length a then halt () else read a i
  let _array_unsafe_set a i x = if i < 0 || i >= Array.length a then halt () else write a i x
  let _string_unsafe_get s i = if i < 0 || i >= size s then halt () else char_at s i
  let _bytes_unsafe_get b i = Bytes.written (_array_unsafe_get b.chars i)
  let _bytes_unsafe_set b i c = _array_unsafe_set b.chars i c
  let _caml_array_sub a first n = Array.tabulate n (fun i -> _array_unsafe_get a (first + i))
  let _caml_array_append = Array.append and _caml_array_concat = Array.concat

  let _caml_array_blit source first target start n =
    let moved = _caml_array_sub source first n in
    for i = 0 to n - 1 do _array_unsafe_set target (start + i) (read moved i) done

  let _caml_blit_bytes source first target start n = _caml_array_blit source.chars first target.chars start n
  let _caml_fill_bytes b first n c = for i = first to first + n - 1 do _bytes_unsafe_set b i c done

  let _caml_blit_string source first target start n =
    for i = 0 to n - 1 do _bytes_unsafe_set target (start + i) (_string_unsafe_get source (first + i)) done
end
