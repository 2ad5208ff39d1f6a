(* expect: unsafe *)
(* Each starts below its neighbour, and the last has none. *)
type forest = { parent : int array; mutable classes : int }

let create n = { parent = Array.init n (fun i -> i + 1); classes = n }

let rec find forest i =
  let above = forest.parent.(i) in
  if above = i then i
  else begin
    let root = find forest above in
    forest.parent.(i) <- root;
    root
  end

let union forest i j =
  let a = find forest i and b = find forest j in
  if a <> b then begin
    forest.parent.(a) <- b;
    forest.classes <- forest.classes - 1
  end

let main n edges =
  if 0 < n && n <= 1_000_000 then begin
    let forest = create n in
    let valid i = 0 <= i && i < n in
    List.iter (fun (i, j) -> if valid i && valid j then union forest i j) edges;
    print_int forest.classes
  end
