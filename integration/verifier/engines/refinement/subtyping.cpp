#include "integration/verifier/engines/refinement/subtyping.h"

#include <ranges>

namespace cinch::verifier::symbolic {
namespace {

constexpr std::size_t kDeepestFlow = 40;

/// Whether the nodes of such data are just those that its size counts, and its leaves.
bool recursesDirectly(Type type) {
  Types others = type->components();
  std::erase(others, type);
  return std::ranges::count(reachableFrom(others), type) == 0;
}

/// Whether the bounds of machine integers may matter to `formulas`.
bool hasHugeNumber(const Exprs& formulas) {
  constexpr std::size_t kBits = 32;
  return std::ranges::any_of(subtermsOf(formulas), [](const z3::expr& term) {
    return mpz_sizeinbase(numberIn(term).value_or(0).get_mpz_t(), 2) > kBits;
  });
}

}  // namespace

void Subtyping::assure(const Row& row, const Exprs& context, const Symbolics& values,
                       const Path& path) {
  const Exprs all = context + measuresOf(values, path);
  if (row.predicate)
    addClause({(*row.predicate)(vectorOf(vocabulary_.context(), all)), row.role}, nullptr, path);
  if (approach_.exact) return;
  for (std::size_t i = 0; i < values.size(); ++i) flow(values[i], *row.parts[i], all, path);
}

void Subtyping::expose(const Symbolic& value, const Path& path) {
  if (approach_.exact && involves(value->type, {Kind::Function}))
    throw Overwhelmed("a function goes to the outside");
  assure({{}, {templates_.anything(value->type)}}, {}, {value}, path);
}

void Subtyping::addQuery(const Place& place, const Path& path) {
  addClause({vocabulary_.truth(false), Fact::Role::Entry}, &place, path);
}

/// An exact encoding is made to be read as functions. So what a function returns does not depend
/// on whether it is reached, and its entry is turned round, to say from where it can fail:
///
///     g.in(y) <= f.in(x), path     becomes     f.in(x) <= g.in(y), path
void Subtyping::addClause(const Fact& head, const Place* place, const Path& path) {
  Clause clause{{}, head.formula, place};
  const bool turned = approach_.exact && head.role == Fact::Role::Entry;
  if (turned) clause.head = vocabulary_.truth(false);
  std::vector<Fact> facts = path.facts.items();
  if (approach_.forgets) facts = forget_(facts, head.formula);
  for (const auto& [formula, role, subjects] :
       usefulFacts(std::move(facts), head.formula, vocabulary_)) {
    executor_.tick();
    if (!approach_.exact || role != Fact::Role::Entry) {
      clause.body.push_back(formula);
    } else if (turned) {
      clause.head = formula;
    }
  }
  if (turned && place == nullptr) clause.body.push_back(head.formula);
  // A bound in an exact rule would make its function partial.
  if ((place != nullptr || !approach_.exact) && vocabulary_.hasBounds() &&
      hasHugeNumber(clause.body)) {
    clause.body = clause.body + path.background.items();
    clause.body = clause.body + vocabulary_.boundsIn(clause.body + Exprs{clause.head});
  }
  clauses.push_back(std::move(clause));
}

void Subtyping::flow(const Symbolic& value, const Template& target, Exprs context,
                     const Path& path) {
  executor_.tick();
  const Node& known = *path.resolved(value);
  if (known.is(Node::Form::Plain) || known.is(Node::Form::Location)) return;
  context.erase(context.begin() + static_cast<std::ptrdiff_t>(target.context), context.end());
  if (known.refinement == &target && known.arguments.empty() && areSame(known.context, context))
    return;
  if (known.type->isProduct()) {
    for (std::size_t i = 0; i < known.parts.size(); ++i) {
      flow(known.parts[i], *target.rows[0].parts[i], context, path);
    }
  } else if (known.is(Node::Form::Built)) {
    assure(target.rows[known.index], context, known.parts, path);
  } else if (known.type->is(Kind::Data)) {
    flowData(known, target, context, path);
  } else if (known.type->is(Kind::Function)) {
    flowFunction(value, target, context, path);
  } else {
    const auto pour = [&](const Row& from, const Exprs& source, const Row& to, const Exprs& sink) {
      Path inside = path;
      const Symbolics item = assume(from, source, inside);
      if (known.type->is(Kind::Array))
        inside.assume(item[0]->term() >= 0 && item[0]->term() < known.term());
      assure(to, sink, item, inside);
    };
    pour(known.refinement->rows[0], known.context, target.rows[0], context);
    pour(target.rows[0], context, known.refinement->rows[0], known.context);
  }
}

/// A flow that comes back to where it began is covered by the first, which must therefore say
/// nothing that holds at the top of the data alone.
void Subtyping::flowData(const Node& hidden, const Template& target, const Exprs& context,
                         const Path& path) {
  const Type type = hidden.type;
  const Flow flow{hidden.refinement, &target, hidden.context + context};
  const auto isIt = [&](const Flow& other) {
    return other.source == flow.source && other.target == flow.target &&
           areSame(other.contexts, flow.contexts);
  };
  if (type->recursive && std::ranges::any_of(flows_, isIt)) return;
  if (flows_.size() > kDeepestFlow) throw Overwhelmed("its types nest too deeply");
  flows_.push_back(flow);
  const bool direct = type->recursive && recursesDirectly(type);
  for (std::size_t i = 0; i < target.rows.size(); ++i) {
    if (target.rows[i].parts.empty()) continue;
    Path inside = path;
    if (!type->recursive && !inside.assume(hasConstructor(hidden, i))) continue;
    const Symbolics fields = assume(hidden.refinement->rows[i], hidden.context, inside);
    if (direct) inside.assume(hidden.terms.back() >= sizeOf(*built(type, i, fields), inside));
    assure(target.rows[i], context, fields, inside);
  }
  flows_.pop_back();
}

void Subtyping::flowFunction(const Symbolic& function, const Template& target, const Exprs& context,
                             Path path) {
  const std::size_t arity = function->is(Node::Form::Closure)
                                ? function->function->parameters.size()
                                : function->refinement->rows[Template::kArguments].parts.size();
  const std::size_t missing = arity - function->arguments.size();
  if (missing < target.rows[Template::kArguments].parts.size()) {
    std::size_t& known = lessons_.arities.try_emplace(target.type, missing).first->second;
    known = std::min(known, missing);
    lessons_.changed = true;
    return;
  }
  path.glimpses = {};
  Symbolics inside{function};
  visitOpen(inside, [&](const Symbolic& part) {
    if (part->is(Node::Form::Location)) lessons_.learn(lessons_.escaping, part->site);
  });
  const Symbolics arguments = assume(target.rows[Template::kArguments], context, path);
  const Exprs full = context + measuresOf(arguments, path);
  // The code of a closure may start flows of its own, which those under way do not cover.
  const std::vector<Flow> outer =
      function->is(Node::Form::Closure) ? std::exchange(flows_, {}) : flows_;
  const auto [returned, thrown] =
      executor_.catching([&] { return executor_.apply(function, arguments, path); });
  flows_ = outer;
  for (const auto& [after, result] : returned)
    assure(target.rows[Template::kResult], full, {result}, after);
  for (const auto& [after, origin, exception] : thrown) {
    // The outside may call it at any time, with no handler around it.
    if (target.isOutside()) {
      executor_.letEscape({after, origin, exception});
      continue;
    }
    lessons_.learn(lessons_.raising, target.type);
    if (target.rows.size() > Template::kRaise)
      assure(target.rows[Template::kRaise], full, {origin, exception}, after);
  }
}

}  // namespace cinch::verifier::symbolic
