(* [pop] does not count down. *)
type t = { front : int list; back : int list; count : int }

let empty = { front = []; back = []; count = 0 }

let make front back count =
  match front with [] -> { front = List.rev back; back = []; count } | _ -> { front; back; count }

let push x q = make q.front (x :: q.back) (q.count + 1)

let pop q =
  match q.front with
  | [] -> assert (q.count = 0); None
  | x :: rest -> Some (x, make rest q.back q.count)

let length q = q.count
let to_list q = q.front @ List.rev q.back
let mean q = match q.front with [] -> None | _ -> Some (List.fold_left ( + ) 0 (to_list q) / q.count)
