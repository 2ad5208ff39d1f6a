(* expect: safe *)
(* Closures that share a counter are stored in a list, and none takes it below zero. *)
type handler = { event : string; react : int -> unit }

let make_handlers () =
  let stock = ref 0 in
  let sell n = if 0 <= n && n <= !stock then stock := !stock - n in
  let handlers =
    [ { event = "buy"; react = (fun n -> if 0 <= n && n <= max_int - !stock then stock := !stock + n) };
      { event = "sell"; react = sell } ] in
  (handlers, fun () -> !stock)

let dispatch handlers (event, n) =
  match List.find (fun handler -> handler.event = event) handlers with
  | handler -> handler.react n
  | exception Not_found -> prerr_endline ("no handler for " ^ event)

let main events =
  let handlers, stock = make_handlers () in
  List.iter (dispatch handlers) events;
  assert (stock () >= 0)
