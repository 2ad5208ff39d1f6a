// expect: unsafe
// A loop has no second statement.
module While {
  type Expression : { op : {"number"}; n : Integer; }
                  | { op : {"variable"}; name : Text; }
                  | { op : {"plus", "minus", "times"}; left : Expression; right : Expression; };
  type Statement : { kind : {"skip"}; }
                 | { kind : {"assign"}; name : Text; source : Expression; }
                 | { kind : {"sequence"}; first : Statement; second : Statement; }
                 | { kind : {"if"}; test : Expression; first : Statement; second : Statement; }
                 | { kind : {"while"}; test : Expression; first : Statement; };
  type Store : {{ name : Text; content : Integer; }*};

  lookup(store : Store, name : Text) : Integer {
    from b in store let found = 0 accumulate (b.name == name ? b.content : found)
  }
  update(store : Store, name : Text, content : Integer) : Store {
    {name => name, content => content} :: (from b in store where b.name != name select b)
  }
  bindings(store : Store, name : Text) : Integer { (from b in store where b.name == name select b).Count }
  bindsOnce(store : Store, name : Text, content : Integer) : {1} {
    bindings(update(store, name, content), name)
  }

  evaluate(e : Expression, store : Store) : Integer {
    e.op == "number" ? e.n
    : (e.op == "variable" ? lookup(store, e.name)
    : (let a = evaluate(e.left, store) in let b = evaluate(e.right, store) in
       (e.op == "plus" ? a + b : (e.op == "minus" ? a - b : a * b))))
  }
  execute(s : Statement, store : Store) : Store {
    s.kind == "skip" ? store
    : (s.kind == "assign" ? update(store, s.name, evaluate(s.source, store))
    : (s.kind == "sequence" ? execute(s.second, execute(s.first, store))
    : (s.kind == "if" ? execute(evaluate(s.test, store) != 0 ? s.first : s.second, store)
    : (evaluate(s.test, store) != 0 ? execute(s, execute(s.second, store)) : store))))
  }
}
