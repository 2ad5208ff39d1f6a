// The part of `Executor` that matches values against patterns.
#include "integration/verifier/engines/symbolic/executor.h"

namespace cinch::verifier::symbolic {

Outcomes Executor::evaluateMatch(const Expression& match, Frame& frame, const Path& path) {
  Endings endings;
  const auto subject = [&] { return evaluateJoined(match[0], frame, path); };
  if (match.handlers.empty()) {
    endings.returned = subject();
  } else {
    endings = catching(subject);
  }
  Outcomes results;
  for (const Outcome& returned : endings.returned) select(match.cases, returned, frame, results);
  for (const auto& [after, origin, exception] : endings.thrown) {
    for (Path& missed : select(match.handlers, {after, exception}, frame, results)) {
      rethrow({std::move(missed), origin, exception});
    }
  }
  return results;
}

Executor::Paths Executor::select(const std::vector<Case>& cases, const Outcome& subject,
                                 Frame& frame, Outcomes& results) {
  Paths remaining{subject.path};
  for (const Case& branch : cases) {
    Hits hits;
    for (Path& path : std::exchange(remaining, {})) {
      collect(hits, match(branch.pattern, subject.value, {std::move(path)}, remaining));
    }
    for (const auto& [path, bindings] : hits) {
      for (const auto& [slot, value] : bindings) frame.slots[slot] = value;
      if (!branch.guard) collect(results, evaluate(branch.body, frame, path));
      for (const auto& [after, test] :
           branch.guard ? evaluateJoined(*branch.guard, frame, path) : Outcomes()) {
        if (const std::optional<Path> taken = after.with(test->term())) {
          collect(results, evaluate(branch.body, frame, *taken));
        }
        if (auto refused = after.with(negated(test->term()))) remaining.push_back(*refused);
      }
    }
  }
  return remaining;
}

Executor::Hits Executor::match(const Pattern& pattern, const Symbolic& value, Hit hit,
                               Paths& misses) {
  tick();
  const auto where = [&](const z3::expr& test) {
    if (std::optional<Path> missed = hit.path.with(negated(test))) misses.push_back(*missed);
    return hit.path.assume(test);
  };
  Hits hits;
  switch (pattern.form) {
    case Pattern::Form::Any: return {std::move(hit)};
    case Pattern::Form::Bind:
      hit.bindings.emplace_back(pattern.variable.index, value);
      return match(pattern.parts[0], value, std::move(hit), misses);
    case Pattern::Form::Range: {
      const auto against = [&](const Datum& bound) {
        const Node known{Node::Form::Plain, bound.type, vocabulary_.termsOf(bound)};
        return orderOfPlain(*value, known, Operation::Equal, hit.path);
      };
      const Order low = against(pattern.bounds.front());
      const Order high = against(pattern.bounds.back());
      const bool single = pattern.bounds.size() == 1;
      if (!where(single ? low.equal : both(negated(low.less), either(high.less, high.equal))))
        return {};
      return {std::move(hit)};
    }
    case Pattern::Form::Either: {
      Paths others;
      hits = match(pattern.parts[0], value, hit, others);
      for (Path& other : others) {
        collect(hits, match(pattern.parts[1], value, {std::move(other), hit.bindings}, misses));
      }
      return hits;
    }
    case Pattern::Form::Construct:
      for (auto& [path, data] : open(value, hit.path)) {
        if (data->index != pattern.constructor) {
          misses.push_back(std::move(path));
        } else {
          collect(hits, matchParts(pattern, data, {std::move(path), hit.bindings}, misses));
        }
      }
      return hits;
    case Pattern::Form::Array:
      if (!where(equality(value->term(), vocabulary_.number(pattern.parts.size())))) return {};
      break;
    case Pattern::Form::Cell: break;
  }
  return matchParts(pattern, value, std::move(hit), misses);
}

Executor::Hits Executor::matchParts(const Pattern& pattern, const Symbolic& value, Hit hit,
                                    Paths& misses) {
  Hits hits{std::move(hit)};
  for (std::size_t i = 0; i < pattern.parts.size(); ++i) {
    if (pattern.parts[i].form == Pattern::Form::Any) continue;
    const Symbolic position =
        value->type->is(Kind::Array) ? plain(program_.integer, {vocabulary_.number(i)}) : nullptr;
    for (const auto& [path, bindings] : std::exchange(hits, {})) {
      for (auto& [after, part] : value->type->isMutable() ? contentOf(value, position, path)
                                                          : Outcomes{{path, value->parts[i]}}) {
        collect(hits, match(pattern.parts[i], part, {std::move(after), bindings}, misses));
      }
    }
  }
  return hits;
}

}  // namespace cinch::verifier::symbolic
