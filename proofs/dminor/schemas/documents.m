// expect: safe
// A recursive schema: the size of a document is positive, and cleaning keeps the schema.
module Documents {
  type Leaf : { kind : {"text"}; content : Text; };
  type Document : Leaf | { kind : {"comment"}; } | { kind : {"pair"}; first : Document; second : Document; };
  type Clean : Leaf | { kind : {"pair"}; first : Clean; second : Clean; };

  size(d : Document) : Integer where value >= 1 {
    d.kind == "pair" ? 1 + size(d.first) + size(d.second) : 1
  }
  clean(d : Document) : Clean {
    d.kind == "pair" ? {kind => "pair", first => clean(d.first), second => clean(d.second)}
    : (d.kind == "text" ? d : {kind => "text", content => ""})
  }
  keepsSize(d : Document) : {true} { size(clean(d)) == size(d) }
}
