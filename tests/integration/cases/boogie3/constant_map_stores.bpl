// Right: 2 verified, 1 error. There may be just one key, though Z3 alone verifies Few.
type Key;
function {:builtin "MapConst"} everywhere(bool): [Key]bool;
procedure Removed(k: Key) { assert everywhere(false)[k := true][k := false] != everywhere(true); }
procedure Several(k: Key, j: Key) requires j != k; { assert everywhere(false)[k := true] != everywhere(true); }
procedure Few(k: Key) { assert everywhere(false)[k := true] != everywhere(true); }
