// expect: unsafe
// The range of the port is not tested.
module Validation {
  type Port : Integer where value > 0 && value < 65536;
  type Server : { host : Text; port : Port; };

  validate(input : {Any*}) : { good : {Server*}; bad : {(!Server)*}; }
      where value.good.Count + value.bad.Count == input.Count {
    from x in input let r = {good => {}, bad => {}}
    accumulate (x in { host : Text; port : Integer; } ? {good => x :: r.good, bad => r.bad} : {good => r.good, bad => x :: r.bad})
  }
  ports(input : {Any*}) : {Port*} { from s in validate(input).good select s.port }
}
