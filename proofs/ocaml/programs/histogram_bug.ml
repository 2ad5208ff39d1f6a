(* expect: unsafe *)
(* A full score has no bucket. *)
type student = { name : string; score : int }

let clamp low high x = max low (min high x)

let histogram students =
  let buckets = Array.make 10 0 in
  students
  |> List.map (fun { score; _ } -> clamp 0 100 score)
  |> List.iter (fun score -> buckets.(score / 10) <- buckets.(score / 10) + 1);
  buckets

let main students =
  Array.iteri
    (fun i count -> Printf.printf "%3d: %s\n" (10 * i) (String.make (clamp 0 70 count) '*'))
    (histogram students)
