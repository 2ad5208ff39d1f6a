(* expect: safe *)
(* Two arrays of one length are read at the same positions. *)
let dot_product xs ys =
  let total = ref 0.0 in
  for i = 0 to Array.length xs - 1 do
    total := !total +. xs.(i) *. ys.(i)
  done;
  !total

let () =
  let n = read_int () in
  if 0 <= n && n <= 1_000_000 then begin
    let xs = Array.init n (fun _ -> float_of_int (Random.int 100)) in
    let ys = Array.make n 0.5 in
    print_float (dot_product xs ys)
  end
