#include "integration/verifier/engines/symbolic/executor.h"

#include <algorithm>

namespace cinch::verifier::symbolic {
namespace {

constexpr std::int64_t kTicksPerLook = 64;
constexpr int kCharacters = 256;
constexpr int kNoPlace = -1;
/// No machine has the memory for so many elements.
constexpr int kBitsOfALength = 48;

/// A tree can share its branches, and so be far larger than the memory.
bool branches(Type type) {
  return std::ranges::any_of(type->constructors, [&](const Constructor& constructor) {
    return std::ranges::count(constructor.fields, type) > 1;
  });
}

}  // namespace

void Executor::tick() {
  if (++steps_ > effort_.steps || depth_ > effort_.depth) throw Overwhelmed("it is too large");
  if (steps_ % kTicksPerLook == 0 && isPast(effort_.end)) {
    throw Overwhelmed("it takes too long to encode");
  }
}

std::vector<Path> Executor::explore(const Function& start) {
  auto [returned, thrown] =
      catching([&] { return enter(share({.form = Node::Form::Closure, .function = &start}), {}); });
  collect(thrown, std::move(escaped_));
  for (const Thrown& uncaught : thrown) {
    for (const auto& [position, place] : origins_) {
      const z3::expr fromHere = equality(uncaught.origin->term(), vocabulary_.number(position));
      if (const std::optional<Path> failing = uncaught.path.with(fromHere)) fail(*place, *failing);
    }
  }
  for (Outcome& outcome : returned) halted_.push_back(std::move(outcome.path));
  return std::move(halted_);
}

Executor::Endings Executor::catching(const std::function<Outcomes()>& work) {
  std::vector<Thrown> outer = std::exchange(thrown_, {});
  Outcomes returned = work();
  return {std::move(returned), std::exchange(thrown_, std::move(outer))};
}

void Executor::raise(const Place* place, const Symbolic& exception, const Path& path) {
  const Node& known = *path.resolved(exception);
  const bool built = known.is(Node::Form::Built);
  if (place == nullptr) {
    if (built ? program_.survives(known.index) : program_.hasHandlers())
      rethrow({path, plain(program_.integer, {vocabulary_.number(kNoPlace)}), exception});
    return;
  }
  if (built ? !program_.catchable[known.index] : !program_.hasHandlers()) return fail(*place, path);
  const std::size_t position = positionOf(*place, program_);
  origins_.emplace(position, place);
  rethrow({path, plain(program_.integer, {vocabulary_.number(position)}), exception});
}

void Executor::risk(const std::optional<std::size_t>& hazard, const Path& path) {
  if (!hazard || !program_.catchable[*hazard]) return;
  Path after = path;
  Symbolics fields;
  for (const Type field : program_.exception->constructors[*hazard].fields)
    fields.push_back(unknownPlain(field, kNameless, after));
  raise(nullptr, built(program_.exception, *hazard, std::move(fields)), after);
}

void Executor::riskAnything(const Path& path) {
  if (!program_.hasHandlers()) return;
  Path after = path;
  const Symbolic exception = unknown(program_.exception, kNameless, after);
  raise(nullptr, exception, after);
}

Outcomes Executor::enterEach(const Expression& entries, Frame& frame, const Path& path) {
  Outcomes results;
  for (std::size_t i = 0; i < program_.entries.size(); ++i) {
    if (entries[i].is(Operation::Halt)) continue;
    Path own = path;
    Symbolics arguments;
    for (const Parameter& input : program_.entries[i].inputs)
      arguments.push_back(unknown(input.type, input.name, own));
    own.call = built(nullptr, i, std::move(arguments));
    noteCall(own);
    collect(results, evaluate(entries[i], frame, own));
  }
  return results;
}

Outcomes Executor::resume(const Expression& expression, Frame& frame, const Path& path) {
  auto [results, thrown] = catching([&] { return evaluate(expression[0], frame, path); });
  for (const auto& [after, origin, exception] : thrown) {
    const z3::expr placeless = equality(origin->term(), vocabulary_.number(kNoPlace));
    if (const auto on = after.with(placeless))
      collect(results, evaluate(expression[1], frame, *on));
    if (const auto out = after.with(negated(placeless))) rethrow({*out, origin, exception});
  }
  return results;
}

Outcomes Executor::apply(const Symbolic& function, Symbolics arguments, const Path& path) {
  const std::size_t arity = function->is(Node::Form::Closure)
                                ? function->function->parameters.size()
                                : arityOf(*function);
  const std::size_t taken = std::min(arguments.size(), arity - function->arguments.size());
  const auto rest = arguments.begin() + static_cast<std::ptrdiff_t>(taken);
  Node fuller = *function;
  fuller.type = resultAfter(fuller.type, taken);
  fuller.arguments.insert(fuller.arguments.end(), arguments.begin(), rest);
  arguments.erase(arguments.begin(), rest);
  if (fuller.arguments.size() < arity) return {{path, share(std::move(fuller))}};
  Outcomes results = call(share(std::move(fuller)), path);
  if (arguments.empty()) return results;
  Outcomes further;
  for (const auto& [after, result] : results) collect(further, apply(result, arguments, after));
  return further;
}

Outcomes Executor::enter(const Symbolic& closure, const Path& path) {
  Frame frame{closure->arguments, closure};
  frame.slots.resize(closure->function->slots);
  return evaluate(closure->function->body, frame, path);
}

Symbolic Executor::load(const Address& address, const Frame& frame) const {
  if (address.space == Address::Space::Local) return frame.slots[address.index];
  if (address.space == Address::Space::Captured) return frame.closure->parts[address.index];
  Node member = *frame.closure;
  member.function = member.function->group->members[address.index];
  member.type = member.function->type;
  member.arguments.clear();
  return share(std::move(member));
}

Outcomes Executor::evaluate(const Expression& expression, Frame& frame, const Path& path) {
  const Step step(*this);
  return dispatch(expression, frame, path);
}

Outcomes Executor::evaluateJoined(const Expression& expression, Frame& frame, const Path& path) {
  const std::size_t age = vocabulary_.age();
  Outcomes outcomes = evaluate(expression, frame, path);
  return outcomes.size() < 2 ? outcomes : gather(merged(std::move(outcomes)), path, age);
}

Outcomes Executor::dispatch(const Expression& expression, Frame& frame, const Path& path) {
  Outcomes results;
  switch (expression.operation) {
    case Operation::Constant:
      return {{path, plain(expression.type, vocabulary_.termsOf(*expression.constant))}};
    case Operation::Variable: return {{path, load(expression.variable, frame)}};
    case Operation::Closure: {
      Node closure{
          .form = Node::Form::Closure, .type = expression.type, .function = expression.function};
      for (const Address& address : expression.function->group->captures) {
        closure.parts.push_back(load(address, frame));
      }
      return {{path, share(std::move(closure))}};
    }
    case Operation::Let:
      for (const auto& [after, value] : evaluateJoined(expression[0], frame, path)) {
        frame.slots[expression.variable.index] = value;
        if (!expression.name.empty()) nameParts(*value, expression.name);
        collect(results, evaluate(expression[1], frame, after));
      }
      return results;
    case Operation::If:
      for (const auto& [after, test] : evaluateJoined(expression[0], frame, path)) {
        for (const std::size_t branch : {1, 2}) {
          const auto taken = after.with(branch == 1 ? test->term() : negated(test->term()));
          if (taken) collect(results, evaluate(expression[branch], frame, *taken));
        }
      }
      return results;
    case Operation::Versions: return evaluate(expression[version_], frame, path);
    case Operation::Match: return evaluateMatch(expression, frame, path);
    case Operation::Argument: return {{path, path.call->parts[expression.constructor]}};
    case Operation::Skipped: return {{path, plain(expression.type, {})}};
    case Operation::Entry: return enterEach(expression, frame, path);
    case Operation::Resume: return resume(expression, frame, path);
    default: return withOperands(expression, Symbolics(strictOperandsOf(expression)), frame, path);
  }
}

Outcomes Executor::withOperands(const Expression& expression, const Symbolics& operands,
                                Frame& frame, const Path& path) {
  if (std::ranges::count(operands, nullptr) == 0) return operate(expression, operands, frame, path);
  Outcomes results;
  for (std::size_t next = operands.size(); next-- > 0;) {
    if (operands[next]) continue;
    for (const auto& [after, value] : evaluateJoined(expression[next], frame, path)) {
      Symbolics more = operands;
      more[next] = value;
      ++depth_;
      collect(results, withOperands(expression, more, frame, after));
      --depth_;
    }
    // It makes no difference when these are evaluated.
    const bool atom = expression[next].operation <= Operation::Closure;
    if (!expression.unordered || atom) break;
  }
  return results;
}

void Executor::nameParts(const Node& value, const std::string& name) {
  for (const z3::expr& term : value.terms) vocabulary_.label(term, name);
  if (value.is(Node::Form::Location)) locationNames_.emplace(value.index, name);
  if (value.closed || !value.type->isProduct()) return;
  const std::vector<std::string>& labels = value.type->constructors[0].labels;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const std::string whole = labels[i].empty() ? name : name + "." + labels[i];
    nameParts(*value.parts[i], labels[i] == "contents" ? "!" + name : whole);
  }
}

std::string Executor::nameOf(const Node& location) const {
  const auto known = locationNames_.find(location.index);
  return known == locationNames_.end() ? "cell" + std::to_string(location.index) : known->second;
}

Outcomes Executor::open(const Symbolic& data, const Path& path) {
  const Symbolic& known = path.resolved(data);
  if (known->is(Node::Form::Built)) return {{path, known}};
  tick();
  Outcomes outcomes = unfold(data, path);
  for (auto& [after, value] : outcomes) after.opened.add({data->index, value});
  return outcomes;
}

Outcome Executor::newLocation(Node location, Symbolic content, Path path) {
  location.form = Node::Form::Location;
  location.index = newIndex();
  path.store[location.index] = std::move(content);
  return {std::move(path), share(std::move(location))};
}

Symbolic Executor::unknownPlain(Type type, const std::string& label, Path& path) {
  Exprs terms;
  for (const z3::sort& sort : vocabulary_.sortsOfPlain(type)) {
    terms.push_back(vocabulary_.variable(label, sort));
  }
  Symbolic value = plain(type, std::move(terms));
  assumeRange(*value, path);
  return value;
}

void Executor::assumeRange(const Node& value, Path& path) {
  const Kind kind = value.type->kind;
  if (kind == Kind::Bool || kind == Kind::Float) return;
  const z3::expr& number = value.terms.back();
  if (kind != Kind::Int) path.assume(atMost(vocabulary_.number(0), number), Fact::Role::Range);
  if (kind == Kind::Char) path.assume(number < kCharacters, Fact::Role::Range);
  limit(value, path);
}

void Executor::limit(const Node& value, Path& path) {
  const Type type = value.type;
  if (!range_ || value.terms.empty()) return;
  const z3::expr& number = value.terms.back();
  if (type->is(Kind::Int)) {
    bound(number,
          both(atMost(vocabulary_.number(-*range_), number),
               below(number, vocabulary_.number(*range_))),
          path);
  } else if (type->is(Kind::String) || type->is(Kind::Array) ||
             (type->is(Kind::Data) && !branches(type))) {
    bound(number, isLength(number), path);
  }
}

z3::expr Executor::isLength(const z3::expr& number) const {
  return both(atMost(vocabulary_.number(0), number),
              below(number, vocabulary_.number(mpz_class(1) << kBitsOfALength)));
}

}  // namespace cinch::verifier::symbolic
