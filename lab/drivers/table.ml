(* Puts each line in a Hashtbl with a random seed: as an integer if the first argument is `int`. *)
let fill (key_of : string -> 'key) : unit =
  let table = Hashtbl.create ~random:true 16 in
  try
    while true do
      Hashtbl.replace table (key_of (input_line stdin)) 1
    done
  with End_of_file -> Printf.printf "%d\n" (Hashtbl.length table)

let () = if Sys.argv.(1) = "int" then fill int_of_string else fill Fun.id
