// The part of `Machine` for the flow of control.
#include "integration/verifier/run/interpreter.h"

#include "integration/verifier/run/machine.h"
#include "integration/verifier/run/primitives.h"

namespace cinch::verifier {
namespace {

constexpr std::int64_t kStepsPerLook = 1 << 12;

std::size_t missingIn(const Closure& closure) {
  if (closure.function == nullptr) return 1;
  return closure.function->parameters.size() - closure.arguments.size();
}

/// Whether there is nothing to do after its body.
bool endsWithItsBody(const Function* function) {
  return function != nullptr && function->postconditions.empty() && !function->parameters.empty();
}

}  // namespace

Execution Machine::run(const Function& function) {
  for (const Datum& argument : input_.arguments) arguments_.push_back(admit(argument));
  const bool start = &function == program_.start;
  const Value value = call({&function, nullptr, {}}, start ? Values() : arguments_);
  if (state_ == State::Raised && execution_.place != nullptr) execution_.end = End::Failed;
  if (state_ != State::Stopped) {
    const Expression* last = &function.body;
    if (start && surroundings_.shown > 0)
      visit(*last, [&](const Expression& part) {
        last = part.is(Operation::Entry) ? &part[input_.entry] : last;
      });
    execution_.result = datumOf(running() ? value : exception_,
                                running() ? last->type : program_.exception, surroundings_.shown);
    execution_.result.raised = !running();
  }
  if (execution_.end != End::Failed) execution_.place = nullptr;
  return std::move(execution_);
}

Value Machine::stop(End end, std::string reason) {
  state_ = State::Stopped;
  execution_.end = end;
  execution_.reason = std::move(reason);
  return {};
}

Value Machine::raise(Value exception, const Place* place) {
  state_ = State::Raised;
  execution_.place = place;
  return exception_ = exception;
}

Value Machine::fail(const Place* place) {
  execution_.place = place;
  return stop(End::Failed);
}

void Machine::risk(const std::optional<std::size_t>& hazard) {
  if (handlers_ > 0 && hazard && program_.survives(*hazard)) execution_.ambiguous = true;
}

bool Machine::spend(std::int64_t steps, std::size_t bytes) {
  execution_.steps += steps;
  if (execution_.steps < nextLook_ && bytes == 0) return running();
  nextLook_ = std::min(execution_.steps + kStepsPerLook, limits_.steps);
  if (heap_.bytes() + bytes > limits_.bytes) {
    stop(End::Abandoned, "it needs too much memory");
  } else if (execution_.steps > limits_.steps || isPast(limits_.end)) {
    stop(End::Abandoned, "it takes too long");
  }
  return running();
}

Value Machine::load(const Address& address, const Frame& frame) {
  switch (address.space) {
    case Address::Space::Local: return stack_[frame.base + address.index];
    case Address::Space::Captured: return frame.captured[address.index];
    default: return heap_.closure({frame.group->members[address.index], frame.captured, {}});
  }
}

Machine::Frame Machine::push(const Closure& closure, Values arguments) {
  const Frame frame{stack_.size(), closure.captured, closure.function->group};
  stack_.insert(stack_.end(), closure.arguments.begin(), closure.arguments.end());
  stack_.insert(stack_.end(), arguments.begin(), arguments.end());
  stack_.resize(frame.base + closure.function->slots);
  return frame;
}

Value Machine::call(const Closure& closure, Values arguments) {
  if (closure.function == nullptr) {
    return closure.raises ? raise(*closure.captured, nullptr) : *closure.captured;
  }
  if (arguments.size() < missingIn(closure)) {
    const std::size_t count = closure.arguments.size() + arguments.size();
    Value* all = heap_.block(count);
    std::ranges::copy(arguments, std::ranges::copy(closure.arguments, all).out);
    return heap_.closure({closure.function, closure.captured, {all, count}});
  }
  const Function& function = *closure.function;
  if (function.parameters.empty() && constants_.contains(&function))
    return constants_.at(&function);
  const Frame frame = push(closure, arguments);
  Operands all;
  if (!function.postconditions.empty()) all.assign(arguments.begin(), arguments.end());
  const Value result = evaluate(function.body, frame);
  stack_.resize(frame.base);
  // A constant is known from here on, so that what it ensures may speak of it.
  if (function.parameters.empty() && running()) constants_.emplace(&function, result);
  all.push_back(result);
  for (const auto& [test, place] : function.postconditions) {
    if (!passes(*test, {all.data(), all.size()}) && running()) fail(place);
  }
  return result;
}

bool Machine::passes(const Function& test, Values arguments) {
  return running() && call({&test, nullptr, {}}, arguments).number != 0 && running();
}

Value Machine::evaluate(const Expression& expression, const Frame& frame) {
  if (++depth_ > limits_.depth) stop(End::Abandoned, "its calls nest too deeply");
  if (depth_ == kSafeDepth) risk(program_.hazards.stack);
  const std::size_t mark = stack_.size();
  const Value value = follow(&expression, frame, mark);
  stack_.resize(mark);
  --depth_;
  return value;
}

/// Goes from one expression to that which gives its value, so a tail call takes no stack.
Value Machine::follow(const Expression* next, Frame frame, std::size_t mark) {
  while (next != nullptr && spend(1)) {
    const Expression& expression = *next;
    switch (expression.operation) {
      case Operation::Constant: return valueOf(*expression.constant, heap_);
      case Operation::Variable: return load(expression.variable, frame);
      case Operation::Argument: return arguments_[expression.constructor];
      case Operation::Entry: next = &expression[input_.entry]; break;
      case Operation::Let: {
        const Value value = evaluate(expression[0], frame);
        stack_[frame.base + expression.variable.index] = value;
        next = &expression[1];
        break;
      }
      case Operation::If:
        next = &expression[evaluate(expression[0], frame).number != 0 ? 1 : 2];
        break;
      case Operation::Versions: next = &expression[kRunVersion]; break;
      case Operation::Match: next = branchOf(expression, frame); break;
      case Operation::Resume: {
        const Value value = evaluate(expression[0], frame);
        if (state_ != State::Raised || execution_.place != nullptr) return value;
        state_ = State::Running;
        next = &expression[1];
        break;
      }
      case Operation::Apply: {
        // The usual callee needs no closure to be made.
        const Address& head = expression[0].variable;
        const bool member =
            expression[0].is(Operation::Variable) && head.space == Address::Space::Member;
        const Operands operands = operandsOf(expression, frame, member ? 1 : 0);
        Values arguments(operands.data() + 1, operands.size() - 1);
        if (!running()) return {};
        Closure callee = member ? Closure{frame.group->members[head.index], frame.captured}
                                : operands[0].closure();
        if (expression.place != nullptr && !passes(*callee.function->precondition, arguments))
          return running() ? fail(expression.place) : Value();
        for (std::size_t count = 0; (count = missingIn(callee)) < arguments.size();) {
          const Value result = call(callee, arguments.first(count));
          if (!running()) return {};
          callee = result.closure();
          arguments = arguments.subspan(count);
        }
        if (!endsWithItsBody(callee.function) || arguments.size() < missingIn(callee))
          return call(callee, arguments);
        stack_.resize(mark);
        frame = push(callee, arguments);
        next = &callee.function->body;
        break;
      }
      default: {
        const Operands operands = operandsOf(expression, frame);
        return running() ? operate(expression, {operands.data(), operands.size()}, frame) : Value();
      }
    }
  }
  return {};
}

Machine::Operands Machine::operandsOf(const Expression& expression, const Frame& frame,
                                      std::size_t first) {
  Operands operands(strictOperandsOf(expression));
  if (expression.unordered) execution_.ambiguous = true;
  for (std::size_t i = first; i < operands.size(); ++i) {
    const std::size_t next = program_.leftToRight ? i : operands.size() - 1 + first - i;
    operands[next] = evaluate(expression[next], frame);
  }
  return operands;
}

const Expression* Machine::branchOf(const Expression& match, const Frame& frame) {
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

const Expression* Machine::branchFor(Value value, const std::vector<Case>& cases,
                                     const Frame& frame) {
  for (const Case& branch : cases) {
    if (!matches(branch.pattern, value, frame)) continue;
    const bool allowed = !branch.guard || evaluate(*branch.guard, frame).number != 0;
    if (!running()) return nullptr;
    if (allowed) return &branch.body;
  }
  return nullptr;
}

bool Machine::matches(const Pattern& pattern, Value value, const Frame& frame) {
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

Execution execute(const Program& program, const Input& input, const Limits& limits,
                  const Surroundings& surroundings) {
  return Machine(program, input, limits, surroundings).run(*program.start);
}

Execution execute(const Program& program, const Function& function,
                  const std::vector<Datum>& arguments, const Limits& limits) {
  return Machine(program, {.arguments = arguments}, limits, {.shown = SIZE_MAX}).run(function);
}

}  // namespace cinch::verifier
