#include "integration/verifier/engines/refinement/encoding.h"

#include "integration/verifier/driver/budget.h"

namespace cinch::verifier::symbolic {
namespace {

/// Past this, the paths through an expression are joined by a predicate.
constexpr std::size_t kMostPaths = 6;
/// What it takes to see that a result is in range is most often near at hand.
constexpr std::size_t kFactsConsulted = 40;
constexpr unsigned kWorkOfAGlance = 5000;

}  // namespace

std::unique_ptr<Encoding> Encoding::of(const Program& program, Vocabulary& vocabulary,
                                       const Approach& approach, const Effort& effort) {
  for (Lessons lessons;;) {
    std::unique_ptr<Encoding> encoding(
        new Encoding(program, vocabulary, approach, effort, std::move(lessons)));
    encoding->run();
    if (!std::exchange(encoding->lessons_.changed, false)) return encoding;
    lessons = std::move(encoding->lessons_);
  }
}

Encoding::Encoding(const Program& program, Vocabulary& vocabulary, const Approach& approach,
                   const Effort& effort, Lessons lessons)
    : Executor(program, vocabulary, effort, false),
      approach_(approach),
      lessons_(std::move(lessons)),
      templates_(*this, program, vocabulary, approach_, lessons_),
      subtyping_(*this, vocabulary, templates_, approach_, lessons_),
      summaries_(*this, vocabulary, templates_, subtyping_, approach_, lessons_),
      probe_(vocabulary.variable("probe", vocabulary.context().int_sort())) {}

void Encoding::run() {
  version_ = approach_.exact ? kExactVersion : kRefinedVersion;
  if (approach_.defines)
    denotations_.emplace(program_, static_cast<Executor&>(*this), vocabulary_, templates_.datatypes,
                         approach_.inlines);
  if (approach_.tells) {
    const Exprs position{vocabulary_.variable("position", vocabulary_.context().int_sort())};
    failures_ = templates_.newRow("place", sortsOf(position), {});
    subtyping_.assure(failures_, position, {}, {});
  }
  explore(approach_.start != nullptr ? *approach_.start : *program_.start);
}

void Encoding::noteCall(Path& path) {
  Exprs numbers;
  for (const Symbolic& argument : path.call->parts) {
    if (argument->type->kind <= Kind::Char) numbers.push_back(argument->term());
  }
  // Each clause of the entry point would grow with them, whatever it is about.
  constexpr std::size_t kMostTold = 12;
  if (!approach_.tells || numbers.empty() || numbers.size() > kMostTold) return;
  const auto [known, added] = inputs_.try_emplace(
      path.call->index, *templates_.newRow("inputs", sortsOf(numbers), {}).predicate);
  if (added) subtyping_.assure({known->second}, numbers, {}, {});
  subtyping_.assume({known->second}, numbers, path);
}

void Encoding::expose(const Symbolic& value, Path& path) {
  subtyping_.expose(value, path);
  path.glimpses = {};
}

void Encoding::bound(const z3::expr& term, const z3::expr& fact, Path& /*path*/) {
  vocabulary_.bound(term, fact);
}

/// An exact encoding must stay a function of its inputs.
Executor::Stance Encoding::stanceOn(const Place& limit) const {
  if (approach_.passed.contains(&limit)) return approach_.exact ? Stance::Follow : Stance::Forget;
  return approach_.kept.contains(&limit) ? Stance::Ignore : Stance::Check;
}

bool Encoding::implies(const Path& path, const z3::expr& formula) {
  Exprs facts = path.background.items() + Exprs{!formula};
  path.facts.find(
      [&](const Fact& fact) {
        if (fact.role < Fact::Role::Call) facts.push_back(fact.formula);
        return false;
      },
      kFactsConsulted);
  if (!solver_) {
    solver_ = solverWith(vocabulary_.context(), Arithmetic::Simplex);
    solver_->set("rlimit", kWorkOfAGlance);
    solver_->set("ctrl_c", false);
  }
  solver_->push();
  solver_->add(vectorOf(vocabulary_.context(), facts + vocabulary_.boundsIn(facts)));
  const bool follows = solver_->check() == z3::unsat;
  solver_->pop();
  return follows;
}

void Encoding::fail(const Place& place, const Path& path) {
  Path marked = path;
  subtyping_.assume(failures_, {vocabulary_.number(positionOf(place, program_))}, marked);
  // A run is followed wherever the probe is. So for one that fails, we may choose where it was.
  if (path.focus) marked.assume(probe_ == path.focus->term());
  subtyping_.addQuery(place, marked);
}

Outcomes Encoding::call(const Symbolic& function, const Path& path) {
  const Function* code = function->function;
  if (code != nullptr && denotations_ && denotations_->purity.isPure(*code))
    return callPure(*function, path);
  if (code != nullptr && !code->recursive && (approach_.inlines || code->name.empty())) {
    return enter(function, path);
  }
  Path blind = path;
  blind.glimpses = {};
  if (code == nullptr || (code->recursive && !code->loops)) risk(program_.hazards.stack, blind);
  return code != nullptr || approach_.exact ? summaries_.call(function, blind)
                                            : callByTemplate(*function, blind);
}

Outcomes Encoding::callPure(const Node& closure, const Path& path) {
  const auto [raises, value] =
      denotations_->ofCall(*closure.function, subtyping_.measuresOf(closure.arguments, path));
  if (const std::optional<Path> raising = path.with(raises)) {
    const Expression& site = denotations_->purity.raise();
    raise(site.place, built(site[0].type, site[0].constructor, {}), *raising);
  }
  std::optional<Path> after = path.with(negated(raises));
  if (!after || !value) return {};
  Symbolic result = subtyping_.valueOf(closure.type, *value, *after);
  return {{std::move(*after), std::move(result)}};
}

Outcomes Encoding::callByTemplate(const Node& function, const Path& path) {
  const std::vector<Row>& rows = function.refinement->rows;
  subtyping_.assure(rows[Template::kArguments], function.context, function.arguments, path);
  const Exprs context = function.context + subtyping_.measuresOf(function.arguments, path);
  if (function.refinement->isOutside()) {
    riskAnything(path);
  } else if (rows.size() > Template::kRaise) {
    Path after = path;
    const Symbolics raised = subtyping_.assume(rows[Template::kRaise], context, after);
    rethrow({std::move(after), raised[0], raised[1]});
  }
  Path after = path;
  Symbolic result = subtyping_.assume(rows[Template::kResult], context, after).front();
  return {{std::move(after), std::move(result)}};
}

std::size_t Encoding::arityOf(const Node& hidden) {
  return approach_.exact ? 1 : hidden.refinement->rows[Template::kArguments].parts.size();
}

Outcomes Encoding::unfold(const Symbolic& hidden, const Path& path) {
  return subtyping_.unfold(*hidden, path);
}

Symbolic Encoding::unknown(Type type, const std::string& label, Path& path) {
  if (type->isPlain()) return unknownPlain(type, label, path);
  if (approach_.exact && involves(type, {Kind::Function}))
    throw Overwhelmed("a function is an input");
  Symbolic value = subtyping_.assume({{}, {templates_.anything(type)}, {label}}, {}, path).front();
  if (!type->is(Kind::Array)) return value;
  assumeRange(*value, path);
  // Two inputs may be one array, and so have one content.
  const Expression& site = program_.start->body;
  if (!isProbed(site, type) || !program_.separateInputs) return value;
  Symbolic content = unknownPlain(type->element(), label, path);
  Outcome probed = newProbed(site, type, value->term(), std::move(content), path);
  path = std::move(probed.path);
  return probed.value;
}

std::optional<Executor::Order> Encoding::relate(const Symbolic& a, const Symbolic& b,
                                                Operation operation, Path& path) {
  const Type type = a->type;
  const bool plain = !involves(type, {Kind::Float, Kind::Cell, Kind::Array, Kind::Function});
  const Exprs left = subtyping_.measuresOf(plain ? Symbolics{a} : Symbolics(), path);
  const Exprs right = subtyping_.measuresOf(plain ? Symbolics{b} : Symbolics(), path);
  z3::expr alike = vocabulary_.truth(true);
  for (std::size_t i = 0; i < left.size(); ++i) alike = both(alike, equality(left[i], right[i]));
  const z3::expr ordered = vocabulary_.truth(true);
  if (plain && (a == b || (approach_.exact && operation == Operation::Equal))) {
    return Order{vocabulary_.truth(false), alike, ordered};
  }
  if (type->isEnumeration() && !approach_.exact)
    return Order{below(left[0], right[0]), alike, ordered};
  const auto isHidden = [&](const Symbolic& value) {
    return path.resolved(value)->is(Node::Form::Hidden);
  };
  if (!type->recursive || (!involves(type, {Kind::Cell}) && (!isHidden(a) || !isHidden(b))))
    return std::nullopt;
  Order order = unknownOrder(path);
  path.assume(either(negated(order.equal), alike));
  return order;
}

Outcomes Encoding::gather(Outcomes outcomes, const Path& start, std::size_t age) {
  if (outcomes.size() <= kMostPaths) return outcomes;
  Types types{outcomes[0].value->type};
  std::vector<std::size_t> changed;
  for (const auto& [location, content] : start.store) {
    const auto keeps = [&, at = location, was = content](const Outcome& outcome) {
      return areSame(outcome.path.store.at(at), was);
    };
    if (std::ranges::all_of(outcomes, keeps)) continue;
    changed.push_back(location);
    types.push_back(content->type);
  }
  const auto getsLost = [&](Type type) {
    return !isInert(type) || (approach_.probes && involves(type, {Kind::Array}));
  };
  if (std::ranges::any_of(types, getsLost)) return outcomes;
  std::vector<Symbolics> values;
  Exprs mentioned;
  for (const auto& [path, value] : outcomes) {
    values.push_back({value});
    for (const std::size_t location : changed) values.back().push_back(path.store.at(location));
    mentioned = std::move(mentioned) + termsIn(values.back());
    for (const Fact& fact : path.facts.items(start.facts.size())) mentioned.push_back(fact.formula);
  }
  Exprs context = vocabulary_.variablesIn(mentioned);
  std::erase_if(context,
                [&](const z3::expr& variable) { return vocabulary_.ageOf(variable) >= age; });
  const Row row = templates_.newRow("join", sortsOf(context), types);
  for (std::size_t i = 0; i < outcomes.size(); ++i)
    subtyping_.assure(row, context, values[i], outcomes[i].path);
  Path after = start;
  after.glimpses = {};
  const Symbolics joined = subtyping_.assume(row, context, after);
  for (std::size_t i = 0; i < changed.size(); ++i) after.store[changed[i]] = joined[i + 1];
  return {{std::move(after), joined[0]}};
}

}  // namespace cinch::verifier::symbolic
