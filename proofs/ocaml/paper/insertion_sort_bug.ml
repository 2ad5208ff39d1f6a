(* expect: unsafe *)
(* The element is read before its position is tested. *)
let insertion_sort a =
  for i = 1 to Array.length a - 1 do
    let x = a.(i) in
    let j = ref (i - 1) in
    while a.(!j) > x && !j >= 0 do
      a.(!j + 1) <- a.(!j);
      decr j
    done;
    a.(!j + 1) <- x
  done

let () = insertion_sort (Array.init (Random.int 30) (fun _ -> Random.float 1.0))
