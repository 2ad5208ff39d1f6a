// Matches, as tests and selectors.
#include <utility>

#include "integration/verifier/engines/procedures/encoder.h"

namespace cinch::verifier::conditions {

/// Only an exception that is raised in the same procedure can be caught.
Encoder::Symbolic Encoder::attempt(Cursor& cursor, const Expression& match) {
  if (match.handlers.empty()) return select(cursor, match, encode(cursor, match[0]), 0);
  const Case& first = match.handlers[0];
  const auto survives = [&](const std::optional<std::size_t>& hazard) {
    return hazard && encoding_.program.survives(*hazard);
  };
  const auto& [stack, memory, system] = encoding_.program.hazards;
  if (first.guard || survives(stack) || survives(memory) || survives(system))
    throw Unencodable("it catches exceptions");
  Handler handler{first.pattern, context_.bool_val(false)};
  const z3::expr guard = cursor.guard;
  Handler* outer = std::exchange(cursor.handler, &handler);
  const Symbolic subject = encode(cursor, match[0]);
  cursor.handler = outer;
  cursor.guard = guard;
  const auto returned = [&] { return select(cursor, match, subject, 0); };
  return handler.raised.is_false()
             ? returned()
             : branch(cursor, handler.raised, [&] { return encode(cursor, first.body); }, returned);
}

Encoder::Symbolic Encoder::select(Cursor& cursor, const Expression& match, const Symbolic& subject,
                                  std::size_t first) {
  const Case& own = match.cases[first];
  Bindings bindings;
  z3::expr taken = this->match(own.pattern, match[0].type, subject, bindings);
  for (const auto& [slot, binding] : bindings) cursor.slots[slot] = binding.first;
  if (own.guard) {
    const auto otherwise = [&] { return Symbolic{{context_.bool_val(false)}}; };
    taken = branch(cursor, taken, [&] { return encode(cursor, *own.guard); }, otherwise).term();
  }
  const auto body = [&] {
    for (const auto& [slot, binding] : bindings) {
      if (!binding.first.closure)
        valid(cursor, Step::Kind::Hint, binding.second, binding.first.term());
    }
    return encode(cursor, own.body);
  };
  const auto rest = [&] { return select(cursor, match, subject, first + 1); };
  Symbolic result = first + 1 == match.cases.size() || taken.is_true() ? body()
                    : taken.is_false()                                 ? rest()
                                       : branch(cursor, taken, body, rest);
  result.fails = result.fails || subject.fails;
  return result;
}

z3::expr Encoder::match(const Pattern& pattern, Type type, const Symbolic& subject,
                        Bindings& bindings) {
  z3::expr matches = context_.bool_val(true);
  switch (pattern.form) {
    case Pattern::Form::Any: return matches;
    case Pattern::Form::Bind:
      bindings.insert_or_assign(pattern.variable.index, std::pair(subject, type));
      return match(pattern.parts[0], type, subject, bindings);
    case Pattern::Form::Range: {
      const z3::expr low = sorts_.constant(pattern.bounds.front());
      if (low.is_bool()) return low.is_true() ? subject.term() : negated(subject.term());
      if (pattern.bounds.size() == 1) return lists_.equal(subject.term(), low);
      return both(low <= subject.term(), subject.term() <= sorts_.constant(pattern.bounds.back()));
    }
    case Pattern::Form::Either: {
      Bindings others;
      const z3::expr left = match(pattern.parts[0], type, subject, bindings);
      const z3::expr right = match(pattern.parts[1], type, subject, others);
      for (const auto& [slot, other] : others) {
        Symbolic& value = bindings.at(slot).first;
        if (value.closure) throw Unencodable("it chooses between functions");
        value = {{choose(left, value.term(), other.first.term())}};
      }
      return either(left, right);
    }
    case Pattern::Form::Construct: break;
    default: throw Unencodable("it has effects");
  }
  if (type->isProduct() && pattern.parts.empty()) return matches;
  const Alternative& alternative = sorts_.constructorOf(type, pattern.constructor);
  matches = alternative.built(subject.term());
  for (std::size_t i = 0; i < pattern.parts.size(); ++i) {
    const Symbolic field{{alternative.field(i, subject.term())}};
    matches =
        both(matches, match(pattern.parts[i], type->constructors[pattern.constructor].fields[i],
                            field, bindings));
  }
  return matches;
}

}  // namespace cinch::verifier::conditions
