let prop_push_goes_last x q = Fifo.to_list (Fifo.push x q) = Fifo.to_list q @ [ x ]
let prop_length_counts q = Fifo.length q = List.length (Fifo.to_list q)
