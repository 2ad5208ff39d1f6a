// expect: unsafe
// The new line is not counted.
module Stock {
  type Line : { item : Text; quantity : Integer where value >= 0; };
  load(lines : {Line*}) : Integer { from l in lines let sum = 0 accumulate sum + l.quantity }
  type Stock : {Line*} where load(value) <= 1000;

  halved(stock : Stock) : Stock { from l in stock select {item => l.item, quantity => l.quantity / 2} }
  receive(stock : Stock, line : Line) : Stock {
    load(stock) <= 1000 ? line :: stock : stock
  }
}
