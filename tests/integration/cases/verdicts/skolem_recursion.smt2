; expect: not-proved
(prove false)
