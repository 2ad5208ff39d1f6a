// expect: unsafe
// It divides by the count of an empty collection.
module Average {
  type Mark : Integer where value >= 0 && value <= 100;

  total(marks : {Mark*}) : Integer where value >= 0 && value <= 100 * marks.Count {
    from m in marks let sum = 0 accumulate sum + m
  }
  mean(marks : {Mark*}) : Mark? { marks.Count < 0 ? null : total(marks) / marks.Count }
}
