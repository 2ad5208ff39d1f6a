module type SCORED = sig
  type t

  val score : t -> int
end

(* It is checked for any argument, and again where it is applied. *)
module Make (Item : SCORED) = struct
  let best items =
    let at = ref 0 in
    for i = 1 to Array.length items - 1 do
      if Item.score items.(i) > Item.score items.(!at) then at := i
    done;
    items.(!at)
  [@@requires Array.length items > 0]
end
