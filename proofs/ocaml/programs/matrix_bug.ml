(* expect: unsafe *)
(* The positions of the second operand are swapped. *)
let transpose rows columns m = Array.init columns (fun j -> Array.init rows (fun i -> m.(i).(j)))

let multiply rows inner columns a b =
  let c = Array.make_matrix rows columns 0.0 in
  for i = 0 to rows - 1 do
    for j = 0 to columns - 1 do
      for k = 0 to inner - 1 do
        c.(i).(j) <- c.(i).(j) +. a.(i).(k) *. b.(j).(k)
      done
    done
  done;
  c

let main rows columns =
  if 0 < rows && rows <= 1000 && 0 < columns && columns <= 1000 then begin
    let a = Array.make_matrix rows columns 1.0 in
    let gram = multiply rows columns rows a (transpose rows columns a) in
    print_float gram.(0).(0)
  end
