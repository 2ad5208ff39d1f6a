// expect: unsafe
// It removes the zeros and keeps the nulls.
module RemoveNulls {
  type NullableInteger : (x : Any where x in Integer || x == null);

  removeNulls(c : {NullableInteger*}) : (x : {Integer*} where x.Count <= c.Count) {
    from x in c let y = {} accumulate (x != 0 ? x :: y : y)
  }
}
