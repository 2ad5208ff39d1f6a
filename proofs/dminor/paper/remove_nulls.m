// expect: safe
// The running example of Backes, Hritcu and Tarrach, without its hand-written invariant.
module RemoveNulls {
  type NullableInteger : (x : Any where x in Integer || x == null);

  removeNulls(c : {NullableInteger*}) : (x : {Integer*} where x.Count <= c.Count) {
    from x in c let y = {} accumulate (x != null ? x :: y : y)
  }
}
