; expect: proved
(prove (= (str.len "\u{5c}u{41}") 6))
