// expect: safe
// Two queries in a row find as many rows as one with both conditions.
module Fusion {
  type Employee : { salary : Integer; active : Logical; };

  active(staff : {Employee*}) : {Employee*} { from e in staff where e.active select e }
  earning(staff : {Employee*}, least : Integer) : {(Integer where value >= least)*} {
    from e in staff where e.salary >= least select e.salary
  }
  fused(staff : {Employee*}, least : Integer) : {Integer*}
      where value == earning(active(staff), least) {
    from e in staff where e.active && e.salary >= least select e.salary
  }
}
