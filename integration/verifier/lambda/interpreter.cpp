#include "integration/verifier/lambda/interpreter.h"

#include <boost/container/small_vector.hpp>

#include "integration/verifier/lambda/primitives.h"

namespace cinch::lambda {
namespace {

using End = Execution::End;
using Operands = boost::container::small_vector<Value, 4>;

constexpr std::size_t kMostBytes = std::size_t{1} << 30;
constexpr std::int64_t kStepsPerLook = 1 << 12;
constexpr std::int64_t kLongestComparison = 1 << 26;
constexpr std::size_t kMostShown = 2000;
/// No runtime is out of stack at this depth, or out of memory for this many elements.
constexpr std::size_t kSafeDepth = 20000;
constexpr std::size_t kSafeSize = 1 << 20;
constexpr std::int64_t kLargestWord = (std::int64_t{1} << 62) - 1;

/// Once a run raises or stops, each evaluation returns at once, with a value that means nothing.
class Machine {
 public:
  Machine(const Program& program, const Surroundings& surroundings, const Limits& limits)
      : program_(program), surroundings_(surroundings), limits_(limits) {}

  Execution run(const std::vector<Datum>& arguments) {
    const Function& start = *program_.start;
    Value value = call({&start, nullptr, {}}, {});
    for (const Datum& argument : arguments) {
      if (running()) value = apply(value, valueOf(argument, heap_));
    }
    if (state_ == State::Raised && execution_.place != nullptr) execution_.end = End::Failed;
    if (state_ != State::Stopped && surroundings_.print) {
      execution_.result =
          running() ? datumOf(value, resultAfter(start.body.type, arguments.size()), kMostShown)
                    : datumOf(exception_, program_.exception, kMostShown);
      execution_.result.raised = !running();
    }
    if (execution_.end != End::Failed) execution_.place = nullptr;
    execution_.steps = steps_;
    return std::move(execution_);
  }

 private:
  enum class State : std::uint8_t { Running, Raised, Stopped };

  struct Frame {
    /// Where its slots start in `stack_`.
    std::size_t base;
    const Value* captured;
    const Group* group;
  };

  bool running() const { return state_ == State::Running; }

  Value stop(End end, std::string reason = "") {
    state_ = State::Stopped;
    execution_.end = end;
    execution_.reason = std::move(reason);
    return {};
  }

  Value raise(Value exception, const Place* place) {
    state_ = State::Raised;
    execution_.place = place;
    return exception_ = exception;
  }

  Value fail(const Place* place) {
    execution_.place = place;
    return stop(End::Failed);
  }

  /// The runtime might raise here, which matters if a handler is waiting.
  void risk(const std::optional<std::size_t>& hazard) {
    if (handlers_ > 0 && hazard && program_.survives(*hazard)) execution_.ambiguous = true;
  }

  /// Returns whether the run may go on.
  bool spend(std::int64_t steps, std::size_t bytes = 0) {
    steps_ += steps;
    if (steps_ < nextLook_ && bytes == 0) return running();
    nextLook_ = std::min(steps_ + kStepsPerLook, limits_.steps);
    if (heap_.bytes() + bytes > kMostBytes) {
      stop(End::Abandoned, "it needs too much memory");
    } else if (steps_ > limits_.steps || verifier::isPast(limits_.end)) {
      stop(End::Abandoned, "it takes too long");
    }
    return running();
  }

  Value load(const Address& address, const Frame& frame) {
    switch (address.space) {
      case Address::Space::Local: return stack_[frame.base + address.index];
      case Address::Space::Captured: return frame.captured[address.index];
      default: return heap_.closure({frame.group->members[address.index], frame.captured, {}});
    }
  }

  Frame push(const Closure& closure, std::span<const Value> arguments) {
    const Frame frame{stack_.size(), closure.captured, closure.function->group};
    stack_.insert(stack_.end(), closure.arguments.begin(), closure.arguments.end());
    stack_.insert(stack_.end(), arguments.begin(), arguments.end());
    stack_.resize(frame.base + closure.function->slots);
    return frame;
  }

  static std::size_t missingIn(const Closure& closure) {
    if (closure.function == nullptr) return 1;
    return closure.function->parameters.size() - closure.arguments.size();
  }

  /// With no more arguments than it misses.
  Value call(const Closure& closure, std::span<const Value> arguments) {
    if (closure.function == nullptr) {
      return closure.raises ? raise(*closure.captured, nullptr) : *closure.captured;
    }
    if (arguments.size() < missingIn(closure)) {
      const std::size_t count = closure.arguments.size() + arguments.size();
      Value* all = heap_.block(count);
      std::ranges::copy(arguments, std::ranges::copy(closure.arguments, all).out);
      return heap_.closure({closure.function, closure.captured, {all, count}});
    }
    const Frame frame = push(closure, arguments);
    const Value result = evaluate(closure.function->body, frame);
    stack_.resize(frame.base);
    return result;
  }

  Value apply(Value function, Value argument) { return call(function.closure(), {&argument, 1}); }

  Value evaluate(const Expression& expression, const Frame& frame) {
    if (++depth_ > limits_.depth) stop(End::Abandoned, "its calls nest too deeply");
    if (depth_ == kSafeDepth) risk(program_.hazards.stack);
    const std::size_t mark = stack_.size();
    const Value value = follow(&expression, frame, mark);
    stack_.resize(mark);
    --depth_;
    return value;
  }

  /// Goes from one expression to that which gives its value, so a tail call takes no stack.
  Value follow(const Expression* next, Frame frame, std::size_t mark) {
    while (next != nullptr && spend(1)) {
      const Expression& expression = *next;
      switch (expression.operation) {
        case Operation::Constant: return valueOf(*expression.constant, heap_);
        case Operation::Variable: return load(expression.variable, frame);
        case Operation::Closure: return close(*expression.function, frame);
        case Operation::Let: {
          const Value value = evaluate(expression[0], frame);
          stack_[frame.base + expression.variable.index] = value;
          next = &expression[1];
          break;
        }
        case Operation::If:
          next = &expression[evaluate(expression[0], frame).number != 0 ? 1 : 2];
          break;
        case Operation::Versions: next = &expression[0]; break;
        case Operation::Match: next = branchOf(expression, frame); break;
        case Operation::Resume: {
          const Value value = evaluate(expression[0], frame);
          if (state_ != State::Raised || execution_.place != nullptr) return value;
          state_ = State::Running;
          next = &expression[1];
          break;
        }
        case Operation::Apply: {
          Operands operands = operandsOf(expression, frame);
          std::span<const Value> arguments(operands.data() + 1, operands.size() - 1);
          if (!running()) return {};
          Closure callee = operands[0].closure();
          for (std::size_t count = 0; (count = missingIn(callee)) < arguments.size();) {
            const Value result = call(callee, arguments.first(count));
            if (!running()) return {};
            callee = result.closure();
            arguments = arguments.subspan(count);
          }
          if (callee.function == nullptr || arguments.size() < missingIn(callee)) {
            return call(callee, arguments);
          }
          stack_.resize(mark);
          frame = push(callee, arguments);
          next = &callee.function->body;
          break;
        }
        default: {
          const Operands operands = operandsOf(expression, frame);
          return running() ? operate(expression, {operands.data(), operands.size()}, frame)
                           : Value();
        }
      }
    }
    return {};
  }

  Operands operandsOf(const Expression& expression, const Frame& frame) {
    Operands operands(strictOperandsOf(expression));
    if (expression.unordered) execution_.ambiguous = true;
    for (std::size_t i = operands.size(); i-- > 0;) operands[i] = evaluate(expression[i], frame);
    return operands;
  }

  Value close(const Function& function, const Frame& frame) {
    const std::vector<Address>& captures = function.group->captures;
    Value* captured = heap_.block(captures.size());
    for (std::size_t i = 0; i < captures.size(); ++i) captured[i] = load(captures[i], frame);
    return heap_.closure({&function, captured, {}});
  }

  const Expression* branchOf(const Expression& match, const Frame& frame) {
    const std::size_t waiting = match.handlers.empty() ? 0 : 1;
    handlers_ += waiting;
    const Value value = evaluate(match[0], frame);
    handlers_ -= waiting;
    if (running()) return branchFor(value, match.cases, frame);
    if (state_ == State::Stopped) return nullptr;
    const std::pair raised(exception_, execution_.place);
    state_ = State::Running;
    const Expression* handler = branchFor(raised.first, match.handlers, frame);
    if (handler == nullptr && running()) raise(raised.first, raised.second);
    return handler;
  }

  const Expression* branchFor(Value value, const std::vector<Case>& cases, const Frame& frame) {
    for (const Case& branch : cases) {
      if (!matches(branch.pattern, value, frame)) continue;
      const bool allowed = !branch.guard || evaluate(*branch.guard, frame).number != 0;
      if (!running()) return nullptr;
      if (allowed) return &branch.body;
    }
    return nullptr;
  }

  bool matches(const Pattern& pattern, Value value, const Frame& frame) {
    const auto whole = [&](const Pattern& part) { return matches(part, value, frame); };
    switch (pattern.form) {
      case Pattern::Form::Any: return true;
      case Pattern::Form::Either: return std::ranges::any_of(pattern.parts, whole);
      case Pattern::Form::Bind:
        stack_[frame.base + pattern.variable.index] = value;
        return whole(pattern.parts[0]);
      case Pattern::Form::Range: {
        const auto against = [&](const Datum& bound) {
          return Comparison{false, nullptr, 1}(value, valueOf(bound, heap_), bound.type);
        };
        const Ordering low = against(pattern.bounds.front());
        return low == Ordering::Equal ||
               (low == Ordering::Greater && against(pattern.bounds.back()) <= Ordering::Equal);
      }
      case Pattern::Form::Construct:
        if (std::cmp_not_equal(value.number, pattern.constructor)) return false;
        break;
      case Pattern::Form::Array:
        if (value.number != std::ssize(pattern.parts)) return false;
        break;
      case Pattern::Form::Cell: break;
    }
    for (std::size_t i = 0; i < pattern.parts.size(); ++i) {
      if (!matches(pattern.parts[i], value[i], frame)) return false;
    }
    return true;
  }

  Value operate(const Expression& expression, std::span<const Value> operands, const Frame& frame) {
    const Value first = operands.empty() ? Value() : operands[0];
    const bool onText = !operands.empty() && expression[0].type->is(Kind::String);
    switch (expression.operation) {
      case Operation::Raise: return raise(first, expression.place);
      case Operation::Fail: return fail(expression.place);
      case Operation::Halt: return stop(End::Returned);
      case Operation::Construct:
      case Operation::NewCell:
        return {static_cast<std::int64_t>(expression.constructor), heap_.block(operands)};
      case Operation::NewArray: return {std::ssize(operands), heap_.block(operands)};
      case Operation::Not: return {1 - first.number};
      case Operation::Limit:
      case Operation::Recast: return first;
      case Operation::Fit: return fits(first) ? first : fail(expression.place);
      case Operation::Wrap:
        return fits(first) ? first : heap_.integer(wrapped(first.integer(), *program_.range));
      case Operation::Identical: {
        const std::optional<bool> same = areIdentical(first, operands[1], expression[0].type);
        if (same) return {*same ? 1 : 0};
        return stop(End::Abandoned, "it asks whether two immutable values are one and the same");
      }
      case Operation::Fill: {
        const auto size =
            first.isSmall() ? std::min<std::size_t>(first.number, kMostBytes) : kMostBytes;
        if (!spend(static_cast<std::int64_t>(size), size * sizeof(Value))) return {};
        if (size > kSafeSize) risk(program_.hazards.memory);
        return {first.number, heap_.block(size, operands[1])};
      }
      case Operation::Length: return {onText ? std::ssize(first.text()) : first.number};
      case Operation::Read:
        if (onText) return {static_cast<unsigned char>(first.text()[operands[1].number])};
        return first[operands.size() == 2 ? operands[1].number : 0];
      case Operation::Write:
        first[operands.size() == 3 ? operands[1].number : 0] = operands.back();
        return {};
      case Operation::Concat: {
        const std::size_t size = first.text().size() + operands[1].text().size();
        if (!spend(static_cast<std::int64_t>(size), size)) return {};
        if (size > kSafeSize) risk(program_.hazards.memory);
        return heap_.string(first.text() + operands[1].text());
      }
      case Operation::Input:
      case Operation::Outside: return ask(expression, operands);
      case Operation::Expose: execution_.ambiguous = true; return {};
      case Operation::Unspecified:
        return stop(End::Abandoned, "it comes to something whose result is not specified");
      case Operation::Print:
        risk(program_.hazards.system);
        if (surroundings_.print) surroundings_.print(first.text());
        return {};
      case Operation::Library: return expression.native(heap_, operands);
      default:
        return isComparison(expression.operation)
                   ? compare(expression, first, operands[1], frame)
                   : arithmetic(expression.operation, first, operands[1]);
    }
  }

  bool fits(const mpz_class& number) const {
    return !program_.range || (-*program_.range <= number && number < *program_.range);
  }

  bool fits(Value number) const {
    return number.isSmall() ? !program_.range || (*program_.range > number.number &&
                                                  *program_.range > -1 - number.number)
                            : fits(number.integer());
  }

  bool fits(const Datum& datum) const {
    return fits(datum.number) &&
           std::ranges::all_of(datum.parts, [&](const Datum& part) { return fits(part); });
  }

  Value arithmetic(Operation operation, Value a, Value b) {
    if (a.isSmall() && b.isSmall()) {
      const std::optional<std::int64_t> small = calculate(operation, a.number, b.number);
      if (small && *small <= kLargestWord && *small >= -kLargestWord - 1) return {*small};
    }
    std::optional<mpz_class> result = calculate(operation, a.integer(), b.integer());
    if (!result) return stop(End::Abandoned, "a number is too large, or a shift is out of range");
    execution_.wraps = execution_.wraps || *result > kLargestWord || *result < -kLargestWord - 1;
    spend(static_cast<std::int64_t>(mpz_size(result->get_mpz_t())));
    return heap_.integer(std::move(*result));
  }

  Value compare(const Expression& expression, Value a, Value b, const Frame& frame) {
    const Operation operation = expression.operation;
    const std::int64_t allowed = std::min(kLongestComparison, limits_.steps - steps_ + 1);
    Comparison comparison{operation == Operation::Compare, program_.exception, allowed};
    const Ordering ordering = comparison(a, b, expression[0].type);
    spend(allowed - comparison.steps);
    if (ordering == Ordering::Endless) return stop(End::Abandoned, "a comparison takes too long");
    if (ordering == Ordering::Functional) return evaluate(expression[2], frame);
    if (ordering == Ordering::MaybeIdentical ||
        (ordering == Ordering::Unequal && operation != Operation::Equal)) {
      return stop(End::Abandoned, "it orders functions or exceptions, which is unspecified");
    }
    const auto among = [&](Ordering one, Ordering other) {
      return Value{ordering == one || ordering == other ? 1 : 0};
    };
    switch (operation) {
      case Operation::Equal: return among(Ordering::Equal, Ordering::Equal);
      case Operation::Less: return among(Ordering::Less, Ordering::Less);
      case Operation::AtMost: return among(Ordering::Less, Ordering::Equal);
      case Operation::Greater: return among(Ordering::Greater, Ordering::Greater);
      case Operation::AtLeast: return among(Ordering::Greater, Ordering::Equal);
      default: return {static_cast<std::int64_t>(ordering) - 1};
    }
  }

  Value ask(const Expression& expression, std::span<const Value> operands) {
    Question question{expression.type};
    if (expression.is(Operation::Outside)) {
      question.anyException = program_.exception;
    } else if (!operands.empty() && expression[0].type == program_.integer) {
      question.range.emplace(operands[0].integer(), operands[1].integer());
    } else {
      for (const Value exception : operands)
        question.exceptions.emplace_back(datumOf(exception, program_.exception, kMostShown))
            .raised = true;
    }
    std::optional<Datum> answer = surroundings_.answer(question);
    if (!answer) answer = question.simplestAnswer();
    if (!answer) return stop(End::Abandoned, "an input has no finite value");
    if (!question.allows(*answer) || !fits(*answer)) {
      return stop(End::Rejected, "input " + std::to_string(execution_.unknowns.size() + 1) +
                                     " is out of its range");
    }
    const Datum& given = execution_.unknowns.emplace_back(std::move(*answer));
    return given.raised ? raise(valueOf(given, heap_), nullptr) : valueOf(given, heap_);
  }

  const Program& program_;
  const Surroundings& surroundings_;
  const Limits& limits_;
  Heap heap_;
  std::vector<Value> stack_;
  State state_ = State::Running;
  Value exception_;
  std::int64_t steps_ = 0;
  std::int64_t nextLook_ = 0;
  std::size_t depth_ = 0;
  /// How many are waiting for an exception.
  std::size_t handlers_ = 0;
  Execution execution_;
};

}  // namespace

bool Question::allows(const Datum& answer) const {
  if (answer.raised) {
    return anyException != nullptr || std::ranges::any_of(exceptions, [&](const Datum& exception) {
             return exception.number == answer.number &&
                    std::ranges::equal(exception.parts, answer.parts, {}, &Datum::text,
                                       &Datum::text);
           });
  }
  return answer.type == type &&
         (!range || (range->first <= answer.number && answer.number <= range->second));
}

std::optional<Datum> Question::simplestAnswer() const {
  if (!range) return simplestDatum(type);
  return Datum{type, std::max(range->first, std::min(range->second, mpz_class(0)))};
}

Execution execute(const Program& program, const std::vector<Datum>& arguments,
                  const Surroundings& surroundings, const Limits& limits) {
  return Machine(program, surroundings, limits).run(arguments);
}

Execution execute(const Program& program, const Input& input, const Limits& limits) {
  std::size_t next = 0;
  const auto answer = [&](const Question& question) -> std::optional<Datum> {
    if (next == input.unknowns.size() || !question.allows(input.unknowns[next++])) return {};
    return input.unknowns[next - 1];
  };
  return execute(program, input.arguments, {answer}, limits);
}

}  // namespace cinch::lambda
