(* expect: safe *)
(* Each child that is looked at lies inside the heap. *)
let swap a i j =
  let x = a.(i) in
  a.(i) <- a.(j);
  a.(j) <- x

let rec sift_down order a size root =
  let left = 2 * root + 1 in
  let right = left + 1 in
  let larger i j = if j < size && order a.(i) a.(j) < 0 then j else i in
  let top = larger (larger root left) right in
  if top <> root then begin
    swap a root top;
    sift_down order a size top
  end

let heapsort order a =
  let n = Array.length a in
  for root = n / 2 - 1 downto 0 do
    sift_down order a n root
  done;
  for last = n - 1 downto 1 do
    swap a 0 last;
    sift_down order a last 0
  done

let () =
  let n = read_int () in
  if 0 <= n && n <= 1_000_000 then heapsort compare (Array.init n (fun _ -> Random.float 100.0))
