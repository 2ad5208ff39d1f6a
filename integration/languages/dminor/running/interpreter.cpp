#include "integration/languages/dminor/running/interpreter.h"

#include <algorithm>
#include <span>

namespace cinch::dminor {
namespace {

using End = Execution::End;
using PlaceKind = Place::Kind;

constexpr std::size_t kLargestCollection = 1 << 20;
constexpr std::size_t kLongestInteger = 1 << 20;
constexpr std::int64_t kStepsBetweenLooks = 1 << 10;
/// An evaluation here takes several times the stack that the limits reckon with.
constexpr std::size_t kLevelsPerEvaluation = 6;

/// Ends the run.
struct Stop {
  End end;
  const Place* place;
  std::string reason;
};
/// An error in the condition of a refinement, which the test around it deals with.
struct Wrong {};

class Interpreter {
 public:
  Interpreter(const Module& module, const Places& places, const Limits& limits)
      : module_(module), places_(places), limits_(limits) {}

  Value start(const Invocation& call) {
    const Function& function = module_.functions[call.function];
    Environment own;
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
      const auto& [variable, type] = function.parameters[i];
      if (!holds(type, call.arguments[i], own)) {
        throw Stop{End::Rejected, nullptr,
                   "the argument for " + module_.variables[variable] + " is not of its type"};
      }
      own[variable] = call.arguments[i];
    }
    return enter(function, own);
  }

  bool holds(const Node& type, const Value& value, Environment& environment) {
    return tested(type, value, environment).value_or(false);
  }

  std::span<const Values> given;
  std::function<void(Values&)> shuffle;
  std::vector<Values> taken;
  std::int64_t steps() const { return steps_; }

 private:
  void spend(std::size_t steps) {
    steps_ += static_cast<std::int64_t>(steps);
    if (depth_ * kLevelsPerEvaluation > limits_.depth)
      throw Stop{End::Abandoned, nullptr, "its calls nest too deeply"};
    if (steps_ < nextLook_) return;
    nextLook_ = std::min(steps_ + kStepsBetweenLooks, limits_.steps);
    if (steps_ > limits_.steps || verifier::isPast(limits_.end))
      throw Stop{End::Abandoned, nullptr, "it takes too long"};
  }

  void require(bool condition, const Node& node, PlaceKind kind) const {
    if (condition) return;
    if (const Place* place = places_.at(node, kind)) throw Stop{End::Failed, place};
    throw Wrong();
  }

  /// Nothing if the test goes wrong.
  std::optional<bool> tested(const Node& type, const Value& value, Environment& environment) {
    const std::size_t depth = depth_;
    try {
      return test(type, value, environment);
    } catch (const Wrong&) {
      depth_ = depth;
      return std::nullopt;
    }
  }

  bool test(const Node& type, const Value& value, Environment& environment) {
    ++depth_;
    spend(1);
    const bool result = testForm(type, value, environment);
    --depth_;
    return result;
  }

  bool testForm(const Node& type, const Value& value, Environment& environment) {
    const auto part = [&](std::size_t i, const Value& subject) {
      return test(type[i], subject, environment);
    };
    switch (type.form) {
      case Form::Scalar: return value.sort == type.value.sort;
      case Form::Literals: return std::ranges::count(type.parts, value, &Node::value) > 0;
      case Form::CollectionOf:
        return value.is(Sort::Collection) &&
               std::ranges::count_if(value.items(),
                                     [&](const Value& item) { return !part(0, item); }) == 0;
      case Form::EntityOf:
        for (std::size_t i = 0; i < type.labels.size(); ++i) {
          const Value* field = value.field(type.labels[i]);
          if (field == nullptr || !part(i, *field)) return false;
        }
        return value.is(Sort::Entity);
      case Form::Union: return part(0, value) || part(1, value);
      case Form::Intersection: return part(0, value) && part(1, value);
      case Form::Negation: return !part(0, value);
      case Form::Refinement: return part(0, value) && meets(type, value, environment);
      case Form::Named: {
        Environment none;
        return test(module_.types[type.index].type, value, none);
      }
      default: return true;
    }
  }

  /// A condition that could depend on an order is evaluated twice, to see whether it does.
  bool meets(const Node& refinement, const Value& value, Environment& environment) {
    const auto once = [&]() -> std::optional<bool> {
      const std::size_t depth = depth_;
      environment[refinement.index] = value;
      try {
        const Value result = evaluate(refinement[1], environment);
        if (result.is(Sort::Logical)) return result.number != 0;
      } catch (const Wrong&) {
        depth_ = depth;
      }
      return std::nullopt;
    };
    const std::size_t before = taken.size();
    const std::optional<bool> first = once();
    if (taken.size() > before && places_.at(refinement, PlaceKind::Order) != nullptr) {
      require(once() == first, refinement, PlaceKind::Order);
    }
    if (!first) throw Wrong();
    return *first;
  }

  Value enter(const Function& function, Environment& own) {
    Value result = evaluate(function.body, own);
    require(holds(function.result, result, own), function.result, PlaceKind::Result);
    return result;
  }

  Value evaluate(const Node& node, Environment& environment) {
    ++depth_;
    spend(1);
    Value value = evaluateForm(node, environment);
    --depth_;
    return value;
  }

  /// An operand that must be of one sort.
  Value operand(const Node& node, std::size_t position, Sort sort, Environment& environment) {
    Value value = evaluate(node[position], environment);
    require(value.is(sort), node, PlaceKind::Operand);
    return value;
  }

  Values evaluateAll(const Node& node, Environment& environment) {
    Values values;
    for (const Node& part : node.parts) values.push_back(evaluate(part, environment));
    return values;
  }

  Value evaluateForm(const Node& node, Environment& environment) {
    switch (node.form) {
      case Form::Variable: return environment.at(node.index);
      case Form::Unary:
        if (node.text == "!")
          return logical(operand(node, 0, Sort::Logical, environment).number == 0);
        return {Sort::Integer, -operand(node, 0, Sort::Integer, environment).number};
      case Form::Binary: return binary(node, environment);
      case Form::Conditional:
        return evaluate(node[operand(node, 0, Sort::Logical, environment).number != 0 ? 1 : 2],
                        environment);
      case Form::Let:
        environment[node.index] = evaluate(node[0], environment);
        return evaluate(node[1], environment);
      case Form::Test: {
        const std::optional<bool> result =
            tested(node[1], evaluate(node[0], environment), environment);
        require(result.has_value(), node, PlaceKind::Test);
        return logical(*result);
      }
      case Form::Ascription: {
        Value value = evaluate(node[0], environment);
        require(holds(node[1], value, environment), node, PlaceKind::Ascription);
        return value;
      }
      case Form::Entity: {
        std::vector<std::pair<std::string, Value>> fields;
        for (Value& value : evaluateAll(node, environment))
          fields.emplace_back(node.labels[fields.size()], std::move(value));
        return entityOf(std::move(fields));
      }
      case Form::Field: {
        const Value owner = evaluate(node[0], environment);
        require(owner.field(node.text) != nullptr, node, PlaceKind::Field);
        return *owner.field(node.text);
      }
      case Form::Collection: return collectionOf(evaluateAll(node, environment));
      case Form::Count:
        return {Sort::Integer, operand(node, 0, Sort::Collection, environment).items().size()};
      case Form::Accumulate: return accumulate(node, environment);
      case Form::Call: return call(node, evaluateAll(node, environment));
      default: return node.value;
    }
  }

  Value call(const Node& node, const Values& arguments) {
    const Function& function = module_.functions[node.index];
    Environment own;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      require(holds(function.parameters[i].type, arguments[i], own), node[i], PlaceKind::Argument);
      own[function.parameters[i].variable] = arguments[i];
    }
    return enter(function, own);
  }

  Value binary(const Node& node, Environment& environment) {
    const std::string& sign = node.text;
    if (sign == "&&" || sign == "||") {
      Value left = operand(node, 0, Sort::Logical, environment);
      return (left.number != 0) == (sign == "||") ? left
                                                  : operand(node, 1, Sort::Logical, environment);
    }
    const Value left = evaluate(node[0], environment);
    const Value right = evaluate(node[1], environment);
    if (sign == "==" || sign == "!=") return logical((left == right) == (sign == "=="));
    if (sign != "::" && sign != "++") return arithmetic(node, left, right);
    require(right.is(Sort::Collection) && (sign == "::" || left.is(Sort::Collection)), node,
            PlaceKind::Operand);
    Values items;
    std::ranges::merge(sign == "::" ? Values{left} : left.items(), right.items(),
                       std::back_inserter(items));
    if (items.size() > kLargestCollection)
      throw Stop{End::Abandoned, nullptr, "a collection is too large"};
    spend(items.size() / 4);
    return collectionOf(std::move(items));
  }

  Value arithmetic(const Node& node, const Value& left, const Value& right) {
    require(left.is(Sort::Integer) && right.is(Sort::Integer), node, PlaceKind::Operand);
    const mpz_class& a = left.number;
    const mpz_class& b = right.number;
    const std::size_t limbs = mpz_size(a.get_mpz_t()) + mpz_size(b.get_mpz_t());
    if (limbs > kLongestInteger / GMP_NUMB_BITS)
      throw Stop{End::Abandoned, nullptr, "a number is too large"};
    spend(limbs);
    const bool inclusive = node.text.size() == 2 && a == b;
    switch (node.text[0]) {
      case '<': return logical(a < b || inclusive);
      case '>': return logical(a > b || inclusive);
      case '+': return {Sort::Integer, a + b};
      case '-': return {Sort::Integer, a - b};
      case '*': return {Sort::Integer, a * b};
      default:
        require(b != 0, node, PlaceKind::Division);
        return {Sort::Integer, node.text == "/" ? mpz_class(a / b) : mpz_class(a % b)};
    }
  }

  Value accumulate(const Node& node, Environment& environment) {
    const Value source = evaluate(node[0], environment);
    Value total = evaluate(node[1], environment);
    require(source.is(Sort::Collection), node, PlaceKind::Operand);
    for (Value& item : orderFor(source.items())) {
      environment[node.index] = std::move(item);
      environment[node.index + 1] = std::move(total);
      total = evaluate(node[2], environment);
    }
    return total;
  }

  Values orderFor(Values items) {
    if (items.empty() || items.front() == items.back()) return items;
    if (taken.size() < given.size()) {
      if (collectionOf(given[taken.size()]).items() != items) {
        throw Stop{
            End::Rejected, nullptr,
            "order " + std::to_string(taken.size() + 1) + " is not one of " + notationOf(items)};
      }
      items = given[taken.size()];
    } else if (shuffle) {
      shuffle(items);
    }
    return taken.emplace_back(std::move(items));
  }

  const Module& module_;
  const Places& places_;
  const Limits& limits_;
  std::int64_t steps_ = 0;
  std::int64_t nextLook_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

Execution execute(const Module& module, const Places& places, const Invocation& call,
                  const Limits& limits, const std::function<void(Values&)>& shuffle) {
  Interpreter interpreter(module, places, limits);
  interpreter.given = call.orders;
  interpreter.shuffle = shuffle;
  Execution execution;
  try {
    execution.result = interpreter.start(call);
  } catch (const Stop& stop) {
    execution = {stop.end, {}, stop.place, stop.reason};
  }
  execution.steps = interpreter.steps();
  execution.orders = std::move(interpreter.taken);
  while (!execution.orders.empty() && std::ranges::is_sorted(execution.orders.back()))
    execution.orders.pop_back();
  return execution;
}

bool isOfType(const Module& module, const Places& places, const Value& value, const Node& type,
              Environment environment, const Limits& limits, std::int64_t& fuel) {
  Interpreter interpreter(module, places, limits);
  bool holds = false;
  try {
    holds = interpreter.holds(type, value, environment);
  } catch (const Stop&) {
    // It is not seen to be of the type.
  }
  fuel -= interpreter.steps();
  return holds;
}

}  // namespace cinch::dminor
