#include "integration/verifier/interpreter/interpreter.h"

#include <algorithm>
#include <span>
#include <utility>

namespace cinch::verifier {
namespace {

/// About a gigabyte of elements.
constexpr std::int64_t kLongestList = std::int64_t{1} << 24;
constexpr std::size_t kMostLimbs = std::size_t{1} << 20;
constexpr std::int64_t kStepsBetweenClocks = 1 << 14;

/// Unwinds an execution that ends early.
struct Stop {
  Execution::End end;
  const Place* place;
  std::string reason;
};

[[noreturn]] void fail(const Place* place) {
  throw Stop{Execution::End::Failed, place, ""};
}

[[noreturn]] void abandon(std::string reason) {
  throw Stop{Execution::End::Abandoned, nullptr, std::move(reason)};
}

[[noreturn]] void reject(std::string reason) {
  throw Stop{Execution::End::Rejected, nullptr, std::move(reason)};
}

class Interpreter {
 public:
  Interpreter(const Program& program, const Input& input, const Limits& limits,
              const Oracle& oracle)
      : program_(program), input_(input), limits_(limits), oracle_(oracle) {}

  Execution run() {
    try {
      const Function& entry = *input_.entry;
      for (const Value& argument : input_.arguments) screen(argument);
      if (entry.precondition != nullptr && !call(*entry.precondition, input_.arguments).truth()) {
        reject("the arguments do not meet what " + entry.name + " requires");
      }
      execution_.result = call(entry, input_.arguments);
    } catch (const Stop& stop) {
      execution_.end = stop.end;
      execution_.place = stop.place;
      execution_.reason = stop.reason;
    }
    return std::move(execution_);
  }

 private:
  void spend(std::int64_t steps) {
    execution_.steps += steps;
    if (execution_.steps > limits_.steps) abandon("it takes too many steps");
    if (execution_.steps < nextClock_) return;
    nextClock_ = execution_.steps + kStepsBetweenClocks;
    if (isPast(limits_.end)) abandon("the time ran out");
  }

  /// Charges for a list or a string, and returns its length.
  std::size_t allow(const mpz_class& length) {
    if (length > kLongestList) abandon("a list is too long to hold");
    const std::int64_t count = length > 0 ? length.get_si() : 0;
    spend(count);
    return static_cast<std::size_t>(count);
  }

  /// Rejects what is no value of its type.
  void screen(const Value& value) {
    spend(1);
    if (value.type->isInteger() && !value.type->range.holds(value.integer())) {
      reject("a number is outside the range of " + nameOf(value.type));
    }
    if (!value.hasParts()) return;
    for (const Value& part : value.parts()) screen(part);
    const Function* invariant = program_.invariantOf(value.type);
    try {
      if (invariant == nullptr || call(*invariant, value.parts()).truth()) return;
    } catch (const Stop& stop) {
      if (stop.end != Execution::End::Failed) throw;
    }
    reject("a value breaks the invariant of " + nameOf(value.type));
  }

  Value choose(Choice choice) {
    const auto same = [&](const Choice& other) {
      return other.source == choice.source && other.parameter == choice.parameter &&
             other.arguments == choice.arguments;
    };
    spend(std::ssize(execution_.choices));
    const auto made = std::ranges::find_if(execution_.choices, same);
    if (made != execution_.choices.end()) return made->result;
    const auto given = std::ranges::find_if(input_.choices, same);
    choice.result = given != input_.choices.end() ? given->result
                    : oracle_                     ? oracle_(choice)
                                                  : simplestValue(choice.resultType());
    screen(choice.result);
    return execution_.choices.emplace_back(std::move(choice)).result;
  }

  /// Throws `Stop`.
  Value call(const Function& function, Values frame) {
    Value result = enter(function, std::move(frame));
    if (stop_) throw Stop(*std::exchange(stop_, std::nullopt));
    return result;
  }

  Value enter(const Function& function, Values frame) {
    if (const auto known = constants_.find(&function); known != constants_.end()) {
      return known->second;
    }
    frame.resize(function.slots);
    Value result = evaluate(function.body, frame);
    if (stop_) return {};
    frame.resize(function.parameters.size());
    // A constant is known from here on, so that what it ensures may speak of it.
    if (frame.empty()) constants_.emplace(&function, result);
    if (!function.postconditions.empty()) frame.push_back(result);
    for (const auto& [test, place] : function.postconditions) {
      if (!call(*test, frame).truth()) fail(place);
    }
    return result;
  }

  Value apply(const Value& function, std::span<const Value> arguments) {
    const Closure& closure = function.closure();
    Values all = closure.captured;
    all.insert(all.end(), arguments.begin(), arguments.end());
    if (closure.function != nullptr) return call(*closure.function, std::move(all));
    return choose({function.type, closure.parameter, std::move(all), {}});
  }

  /// The result means nothing once `stop_` is set. An exception takes microseconds for each frame
  /// that it passes, so here it becomes that flag.
  Value evaluate(const Expression& expression, Values& frame) {
    if (stop_) return {};
    try {
      spend(1);
      if (++depth_ > limits_.depth) abandon("its calls nest too deeply");
      Value result = control(expression, frame);
      --depth_;
      return result;
    } catch (Stop& stop) {
      stop_ = std::move(stop);
      return {};
    }
  }

  Value control(const Expression& expression, Values& frame) {
    switch (expression.operation) {
      case Operation::Constant: return expression.constant;
      case Operation::Variable: return frame[expression.slot];
      case Operation::Let:
        frame[expression.slot] = evaluate(expression[0], frame);
        return evaluate(expression[1], frame);
      case Operation::If: {
        const Value condition = evaluate(expression[0], frame);
        return stop_ ? Value() : evaluate(expression[condition.truth() ? 1 : 2], frame);
      }
      default: break;
    }
    Values operands;
    operands.reserve(expression.operands.size());
    for (const Expression& operand : expression.operands) {
      operands.push_back(evaluate(operand, frame));
    }
    if (stop_) return {};
    if (!expression.is(Operation::Call)) return operate(expression, operands);
    const Function* precondition = expression.function->precondition;
    if (precondition != nullptr && !call(*precondition, operands).truth()) fail(expression.place);
    return enter(*expression.function, std::move(operands));
  }

  Value operate(const Expression& expression, Values& operands) {
    const Type type = expression.type;
    switch (expression.operation) {
      case Operation::Fail: fail(expression.place);
      case Operation::Not: return {type, !operands[0].truth()};
      case Operation::Add:
      case Operation::Subtract:
      case Operation::Multiply:
      case Operation::Divide:
      case Operation::Remainder: return arithmetic(expression, operands[0], operands[1]);
      case Operation::Cast: return number(expression, operands[0].number());
      case Operation::Less: return {type, operands[0].data < operands[1].data};
      case Operation::AtMost: return {type, operands[0].data <= operands[1].data};
      case Operation::Equal: return {type, equal(operands[0], operands[1])};
      case Operation::Convert:
        if (operands[0].hasParts() && !hasMember(type, operands[0].type)) {
          spend(std::ssize(operands[0].parts()));
        }
        return program_.converted(operands[0], type);
      case Operation::IsType: return {type, hasMember(expression.tested, operands[0].type)};
      case Operation::Construct: {
        const Function* invariant =
            expression.place == nullptr ? nullptr : program_.invariantOf(type);
        if (invariant != nullptr && !call(*invariant, operands).truth()) fail(expression.place);
        return compound(type, std::move(operands));
      }
      case Operation::Field:
        return program_.converted(
            operands[0].parts()[operands[0].type->positionOf(expression.label).value()], type);
      case Operation::Closure:
        return {type,
                std::make_shared<const Closure>(Closure{expression.function, std::move(operands)})};
      case Operation::Apply: return apply(operands[0], std::span(operands).subspan(1));
      case Operation::Fill:
      case Operation::Range: return generate(expression, operands[0], operands[1]);
      case Operation::Havoc: return choose({type, 0, std::move(operands), {}});
      default: break;
    }
    if (operands[0].type->is(Kind::String)) return onString(expression, operands);
    return expression.operation >= Operation::SomeOf ? traverse(expression, operands)
                                                     : onList(expression, operands);
  }

  /// Shared parts can make a value far larger than the steps that built it, so each is charged.
  bool equal(const Value& a, const Value& b) {
    spend(1);
    if (a.type != b.type || a.data == b.data || !a.hasParts()) return a == b;
    return std::ranges::equal(a.parts(), b.parts(),
                              [&](const Value& x, const Value& y) { return equal(x, y); });
  }

  void allowDigits(const mpz_class& number) {
    const std::size_t limbs = mpz_size(number.get_mpz_t());
    if (limbs > kMostLimbs) abandon("a number is too large to hold");
    spend(static_cast<std::int64_t>(limbs));
  }

  Value number(const Expression& expression, const mpq_class& exact) {
    allowDigits(exact.get_num());
    allowDigits(exact.get_den());
    std::optional<Value> result = numberOf(expression.type, exact);
    if (!result) fail(expression.place);
    return std::move(*result);
  }

  Value arithmetic(const Expression& expression, const Value& a, const Value& b) {
    if (expression.type->isFractional()) {
      return number(expression, compute(expression.operation, a.fraction(), b.fraction()));
    }
    mpz_class result = compute(expression.operation, a.integer(), b.integer());
    allowDigits(result);
    if (!expression.type->range.holds(result)) fail(expression.place);
    return {expression.type, std::move(result)};
  }

  Value generate(const Expression& expression, const Value& first, const Value& second) {
    if (expression.is(Operation::Fill)) {
      return compound(expression.type, Values(allow(first.integer()), second));
    }
    Values elements(allow(second.integer() - first.integer()));
    for (std::size_t i = 0; i < elements.size(); ++i) {
      elements[i] = {first.type, mpz_class(first.integer() + i)};
    }
    return compound(expression.type, std::move(elements));
  }

  Value onString(const Expression& expression, const Values& operands) {
    const std::u32string& text = operands[0].text();
    if (expression.is(Operation::Size)) return {expression.type, mpz_class(text.size())};
    allow(text.size() + operands[1].text().size());
    return {expression.type, text + operands[1].text()};
  }

  Value onList(const Expression& expression, const Values& operands) {
    const Values& list = operands[0].parts();
    const auto position = [&](const Value& index, std::size_t end) {
      if (index.integer() < 0 || index.integer() >= end) fail(expression.place);
      return index.integer().get_ui();
    };
    switch (expression.operation) {
      case Operation::Size: return {expression.type, mpz_class(list.size())};
      case Operation::Get: return list[position(operands[1], list.size())];
      case Operation::Slice: {
        const std::size_t end = position(operands[2], list.size() + 1);
        const auto part = std::span(list).first(end).subspan(position(operands[1], end + 1));
        allow(part.size());
        return compound(expression.type, Values(part.begin(), part.end()));
      }
      case Operation::Concat: {
        allow(list.size() + operands[1].parts().size());
        Values both = list;
        std::ranges::copy(operands[1].parts(), std::back_inserter(both));
        return compound(expression.type, std::move(both));
      }
      default: break;
    }
    spend(std::ssize(list));
    mpq_class total;
    for (const Value& element : list) total += element.number();
    return number(expression, total);
  }

  Value traverse(const Expression& expression, const Values& operands) {
    const Values& list = operands[0].parts();
    const auto image = [&](const Value& element) {
      return apply(operands[1], std::span(&element, 1));
    };
    const auto holds = [&](const Value& element) { return image(element).truth(); };
    const Type type = expression.type;
    Values results;
    switch (expression.operation) {
      case Operation::SomeOf: return {type, std::ranges::any_of(list, holds)};
      case Operation::AllOf: return {type, std::ranges::all_of(list, holds)};
      case Operation::IndexOf:
        return {type, mpz_class(std::ranges::find_if(list, holds) - list.begin())};
      case Operation::CountIf: return {type, mpz_class(std::ranges::count_if(list, holds))};
      case Operation::Map:
        for (const Value& element : list) results.push_back(image(element));
        return compound(type, std::move(results));
      case Operation::Filter:
        std::ranges::copy_if(list, std::back_inserter(results), holds);
        return compound(type, std::move(results));
      default: break;
    }
    Value accumulator = operands[2];
    for (const Value& element : list) {
      accumulator = apply(operands[1], Values{accumulator, element});
    }
    return accumulator;
  }

  const Program& program_;
  const Input& input_;
  const Limits& limits_;
  const Oracle& oracle_;
  Execution execution_;
  std::optional<Stop> stop_;
  std::map<const Function*, Value> constants_;
  std::size_t depth_ = 0;
  std::int64_t nextClock_ = kStepsBetweenClocks;
};

}  // namespace

Execution execute(const Program& program, const Input& input, const Limits& limits,
                  const Oracle& oracle) {
  return Interpreter(program, input, limits, oracle).run();
}

Value unknownFunction(Type type, std::size_t parameter) {
  return {type, std::make_shared<const Closure>(Closure{nullptr, {}, parameter})};
}

}  // namespace cinch::verifier
