(* expect: unsafe *)
(* The upper bound is past the end. *)
let search key a =
  let rec within low high =
    if low > high then -1
    else
      let middle = low + (high - low) / 2 in
      let x = a.(middle) in
      if x = key then middle
      else if x < key then within (middle + 1) high
      else within low (middle - 1) in
  within 0 (Array.length a)

let main n key =
  if 0 <= n && n <= 1_000_000 then begin
    let a = Array.init n (fun i -> 2 * i) in
    let found = search key a in
    if found >= 0 then print_int a.(found)
  end
