// expect: safe
// The mean of marks is a mark, and an empty collection has none.
module Average {
  type Mark : Integer where value >= 0 && value <= 100;

  total(marks : {Mark*}) : Integer where value >= 0 && value <= 100 * marks.Count {
    from m in marks let sum = 0 accumulate sum + m
  }
  mean(marks : {Mark*}) : Mark? { marks.Count == 0 ? null : total(marks) / marks.Count }
}
