open Depot

module Longest = Ranking.Make (struct
  type t = Fifo.t

  let score = Fifo.length
end)

let () =
  let queues = Array.init 3 (fun n -> List.fold_right Fifo.push (List.init n succ) Fifo.empty) in
  Printf.printf "%d\n" (Fifo.length (Longest.best queues))
