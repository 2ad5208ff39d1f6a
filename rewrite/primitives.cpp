// The evaluator's rarer operators, equality on large values, and the way back to terms.
#include <algorithm>

#include "rewrite/arrays.h"
#include "rewrite/evaluator.h"
#include "rewrite/formula.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

/// Repeated squaring would fill the memory within the fuel of one run.
constexpr std::size_t kMaxLimbs = 2048;
/// What one question to the solver costs, in calls.
constexpr int kTheoryCost = 20;
constexpr int kLargestValueTerm = 200000;

Value firstUnknown(std::span<const Value> values) {
  const auto found = std::ranges::find_if(values, &Value::isUnknown);
  return found == values.end() ? Value() : *found;
}

}  // namespace

Value Evaluator::other(const Code& code, Value* frame) {
  Value* arguments = top_;
  const std::size_t count = code.operands.size();
  if (arguments + count >= limit_) return Value::stuck();
  top_ += count;
  for (std::size_t i = 0; i < count; ++i) arguments[i] = operand(code.operands[i], frame);
  const Value result = primitive(code.term, {arguments, count});
  top_ = arguments;
  return result;
}

Value Evaluator::primitive(Term term, std::span<const Value> arguments) {
  switch (term.op()) {
    case Op::Numeral:
      return mpz_cmpabs_ui(term.number().get_mpz_t(), Value::kLargestSmall) <= 0
                 ? Value::small(term.number().get_si())
                 : heap_.bigNumeral(term);
    case Op::Divide:
    case Op::Modulo: return divide(term, arguments);
    case Op::Size: return sizeOf(arguments[0], term[0].sort());
    case Op::Function: return choose(term.symbol(), arguments);
    case Op::Closure: {
      return heap_.closure(compiler_.routineOf(term.symbol())->number, arguments);
    }
    case Op::Apply: return applyFunction(term.symbol(), arguments);
    case Op::Forall:
      return world_ == nullptr ? Value::stuck() : world_->quantified(term.symbol(), arguments);
    case Op::Select: return select(arguments[0], arguments[1]);
    case Op::Store: return heap_.make(Cell::kStore, arguments);
    case Op::ConstantArray: return heap_.make(Cell::kConstantArray, arguments);
    case Op::Theory:
      return isPointwise(term) ? mapArrays(term, arguments) : theory(term, arguments);
    default: return Value::stuck();
  }
}

Value Evaluator::applyFunction(const Symbol* apply, std::span<const Value> arguments) {
  if (arguments[0].isUnknown()) return arguments[0];
  const Cell& function = arguments[0].cell();
  if (function.tag == Cell::kTable) return choose(apply, arguments);
  const Routine& routine = compiler_.numbered(static_cast<std::size_t>(function[0].number()));
  return invoke(routine, function.fields().subspan(1), arguments.subspan(1));
}

Value Evaluator::combineElements(Term term, std::span<const Value> elements) {
  const Pointwise operation = operationOf(term);
  if (operation == Pointwise::Map) {
    const std::vector<Sort>& rank = term[0].sort()->arguments;
    std::vector<Sort> domain{term[0].sort()};
    domain.insert(domain.end(), rank.begin(), rank.end() - 1);
    return applyFunction(term.bank().builtin(Op::Apply, domain, rank.back()), elements);
  }
  if (const Value unknown = firstUnknown(elements); !unknown.isUnset()) return unknown;
  const bool first = elements.front().isTrue();
  const bool last = elements.back().isTrue();
  if (operation == Pointwise::Complement) return Value::truth(!first);
  if (operation == Pointwise::Union) return Value::truth(first || last);
  return Value::truth(first && last == (operation == Pointwise::Intersection));
}

/// The result is constant wherever all the arrays are. A function as an array has no such form.
Value Evaluator::mapArrays(Term term, std::span<const Value> arguments) {
  if (operationOf(term) == Pointwise::Tabulate) return Value::stuck();
  const std::size_t first = operationOf(term) == Pointwise::Map ? 1 : 0;
  Values elements(arguments.begin(), arguments.end());
  Values indexes;
  for (Value& array : std::span(elements).subspan(first)) {
    for (; array.isCell() && array.cell().tag == Cell::kStore; array = array.cell()[0])
      addNew(indexes, array.cell()[1]);
    if (array.isUnknown()) return array;
    array = array.cell()[0];
  }
  const Value fill = combineElements(term, elements);
  Value result = heap_.make(Cell::kConstantArray, {&fill, 1});
  for (const Value index : indexes) {
    if ((fuel_ -= std::ssize(indexes)) < 0) return Value::stuck();
    for (std::size_t i = first; i < elements.size(); ++i) elements[i] = select(arguments[i], index);
    result = heap_.make(Cell::kStore, Values{result, index, combineElements(term, elements)});
  }
  return result;
}

Value Evaluator::combineBig(Op op, Value a, Value b) {
  // A program compares each result with the ends of its type, so this is the common case.
  if (op == Op::AtMost) {
    if (a.isSmall()) return Value::truth(a.number() <= heap_.bigOf(b));
    return Value::truth(b.isSmall() ? heap_.bigOf(a) <= b.number()
                                    : heap_.bigOf(a) <= heap_.bigOf(b));
  }
  const mpz_class x = heap_.integerOf(a);
  const mpz_class y = heap_.integerOf(b);
  const std::size_t limbs = mpz_size(x.get_mpz_t()) + mpz_size(y.get_mpz_t());
  fuel_ -= static_cast<std::int64_t>(limbs);
  if (limbs > kMaxLimbs || fuel_ < 0) return Value::stuck();
  return op == Op::Add ? heap_.integer(x + y) : heap_.integer(x * y);
}

Value Evaluator::divide(Term term, std::span<const Value> arguments) {
  if (const Value unknown = firstUnknown(arguments); !unknown.isUnset()) return unknown;
  if (arguments[1] == Value::small(0)) return choose(term.symbol(), arguments);
  if (arguments[0].isSmall() && arguments[1].isSmall()) {
    const std::int64_t a = arguments[0].number();
    const std::int64_t b = arguments[1].number();
    const std::int64_t remainder = a % b < 0 ? a % b + std::abs(b) : a % b;
    return Value::small(term.is(Op::Modulo) ? remainder : (a - remainder) / b);
  }
  const mpz_class a = heap_.integerOf(arguments[0]);
  const mpz_class b = heap_.integerOf(arguments[1]);
  const mpz_class quotient = euclideanQuotient(a, b);
  return term.is(Op::Divide) ? heap_.integer(quotient) : heap_.integer(a - quotient * b);
}

Value Evaluator::sizeOf(Value value, Sort sort) {
  if (value.isUnknown()) return value;
  if (value.isSmall()) return sort->isPeano() ? value : Value::small(0);
  if (--fuel_ < 0) return Value::stuck();
  const Symbol* constructor =
      sort->isPeano() ? sort->successor : sort->constructors[value.cell().tag];
  std::int64_t own = 0;
  std::int64_t below = 0;
  for (std::size_t i = 0; i < constructor->domain.size(); ++i) {
    if (!sort->inFamily(constructor->domain[i])) continue;
    const Value part = sizeOf(value.cell()[i], constructor->domain[i]);
    if (part.isUnknown()) return part;
    own = 1;
    below += part.number();
  }
  return Value::small(own + below);
}

Value Evaluator::select(Value array, Value index) {
  for (; array.isCell() && array.cell().tag == Cell::kStore; array = array.cell()[0]) {
    const Value same = equal(array.cell()[1], index);
    if (!same.isFalse()) return same.isTrue() ? array.cell()[2] : same;
  }
  return array.isUnknown() ? array : array.cell()[0];
}

Value Evaluator::theory(Term term, std::span<const Value> arguments) {
  if (const Value unknown = firstUnknown(arguments); !unknown.isUnset()) return unknown;
  fuel_ -= kTheoryCost;
  if (theories_ == nullptr || fuel_ < 0) return Value::stuck();
  Terms literals;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    literals.push_back(termOf(arguments[i], term[i].sort()));
    if (!literals.back()) return Value::stuck();
  }
  const Term result = theories_->fold(term.bank().make(term.symbol(), literals));
  if (!result) return Value::stuck();
  return result.sort()->kind == SortKind::Theory ? heap_.literal(result) : valueOf(result);
}

Value Evaluator::equalCells(Value a, Value b) {
  if (--fuel_ < 0) return Value::stuck();
  if (a.isSmall()) std::swap(a, b);
  const Cell& left = a.cell();
  if (b.isSmall()) {
    if (left.tag != Cell::kSuccessor || b.number() == 0) return Value::truth(false);
    return equal(left[0], Value::small(b.number() - 1));
  }
  switch (left.tag) {
    case Cell::kBig: return Value::truth(heap_.integerOf(a) == heap_.integerOf(b));
    // The solver gives each value one literal, and every literal here came from it.
    case Cell::kLiteral: return Value::truth(left[0] == b.cell()[0]);
    case Cell::kClosure:
    case Cell::kTable: return Value::stuck();
    case Cell::kConstantArray:
    case Cell::kStore: return equalArrays(a, b);
    default: break;
  }
  if (left.tag != b.cell().tag) return Value::truth(false);
  Value result = Value::truth(true);
  for (std::size_t i = 0; i < left.count; ++i) {
    const Value same = equal(left[i], b.cell()[i]);
    if (same.isFalse()) return same;
    if (same.isUnknown() && !result.isHole()) result = same;
  }
  return result;
}

Value Evaluator::equalArrays(Value a, Value b) {
  Values defaults;
  for (Value array : {a, b}) {
    for (; array.isCell() && array.cell().tag == Cell::kStore; array = array.cell()[0]) {
      const Value index = array.cell()[1];
      const Value same = equal(select(a, index), select(b, index));
      if (!same.isTrue()) return same;
    }
    if (array.isUnknown()) return array;
    defaults.push_back(array.cell()[0]);
  }
  // Different defaults prove nothing, for the stores may cover every index of a finite sort.
  const Value same = equal(defaults[0], defaults[1]);
  return same.isFalse() ? Value::stuck() : same;
}

Value Evaluator::valueOf(Term term) {
  Values fields;
  for (const Term argument : term.arguments()) fields.push_back(valueOf(argument));
  switch (term.op()) {
    case Op::True:
    case Op::False: return Value::truth(term.is(Op::True));
    case Op::Constructor: return heap_.construct(term.symbol(), fields);
    case Op::Element: {
      const auto index = static_cast<std::int64_t>(term.symbol()->index);
      if (term.sort()->kind == SortKind::Function) return heap_.table(index);
      return term.sort()->kind == SortKind::Declared || term.sort()->kind == SortKind::Parameter
                 ? Value::small(index)
                 : Value::stuck();
    }
    case Op::Theory:
      // Outside a run there is no fuel, and a literal needs none.
      fuel_ = std::max<std::int64_t>(fuel_, kTheoryCost);
      [[fallthrough]];
    case Op::Numeral:
    case Op::Closure:
    case Op::Store:
    case Op::ConstantArray: return primitive(term, fields);
    default: return Value::stuck();
  }
}

Term Evaluator::termOf(Value value, Sort sort) {
  int fuel = kLargestValueTerm;
  return termOf(value, sort, fuel);
}

Term Evaluator::termOf(Value value, Sort sort, int& fuel) {
  TermBank& bank = *sort->bank;
  if (value.isUnknown() || --fuel < 0) return {};
  const Symbol* head = nullptr;
  std::span<const Value> fields = value.isCell() ? value.cell().fields() : std::span<const Value>();
  Value predecessor;
  switch (sort->kind) {
    case SortKind::Bool: return bank.truth(value.isTrue());
    case SortKind::Int: return bank.numeral(heap_.integerOf(value));
    case SortKind::Theory: return heap_.literalOf(value);
    case SortKind::Declared:
    case SortKind::Parameter: return bank.element(sort, static_cast<std::size_t>(value.number()));
    case SortKind::Function:
      if (value.cell().tag == Cell::kTable) return {};
      head = compiler_.numbered(static_cast<std::size_t>(fields[0].number())).symbol;
      fields = fields.subspan(1);
      break;
    case SortKind::Array:
      head = value.cell().tag == Cell::kStore
                 ? bank.builtin(Op::Store, {sort, sort->arguments[0], sort->arguments[1]}, sort)
                 : bank.builtin(Op::ConstantArray, {sort->arguments[1]}, sort);
      break;
    case SortKind::Datatype:
      if (!sort->isPeano()) {
        head = sort->constructors[value.isCell() ? value.cell().tag : value.number()];
      } else if (value == Value::small(0)) {
        head = sort->base;
      } else {
        head = sort->successor;
        predecessor = value.isCell() ? fields[0] : Value::small(value.number() - 1);
        fields = {&predecessor, 1};
      }
  }
  Terms arguments;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    arguments.push_back(termOf(fields[i], head->domain[i], fuel));
    if (!arguments.back()) return {};
  }
  return bank.make(head, arguments);
}

}  // namespace cinch
