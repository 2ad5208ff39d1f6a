// expect: safe
// A tree whose children are a collection.
module Folders {
  type Natural : Integer where value >= 0;
  type Entry : { kind : {"file"}; bytes : Natural; } | { kind : {"folder"}; entries : {Entry*}; };

  usage(e : Entry) : Natural {
    e.kind == "file" ? e.bytes : (from child in e.entries let sum = 0 accumulate sum + usage(child))
  }
  files(e : Entry) : {{ bytes : Natural; }*} {
    e.kind == "file" ? {e} : (from child in e.entries let all = {} accumulate files(child) ++ all)
  }
}
