#include "integration/verifier/engines/symbolic/symbolic.h"

#include <algorithm>
#include <set>

namespace cinch::verifier::symbolic {
namespace {

/// A test is most often repeated soon after it is made.
constexpr std::size_t kFactsRecalled = 32;

/// Of two outcomes that parted at a test and its negation.
std::optional<Outcome> mergedPair(const Outcome& a, const Outcome& b) {
  if (a.path.opened != b.path.opened || a.path.inputs != b.path.inputs ||
      a.path.call != b.path.call)
    return std::nullopt;
  Outcome whole = a;
  whole.path.facts = a.path.facts.sharedWith(b.path.facts);
  whole.path.glimpses = a.path.glimpses.sharedWith(b.path.glimpses);
  const std::vector<Fact> first = a.path.facts.items(whole.path.facts.size());
  const std::vector<Fact> second = b.path.facts.items(whole.path.facts.size());
  if (first.empty() || second.empty() || !z3::eq(negated(first[0].formula), second[0].formula)) {
    return std::nullopt;
  }
  for (const std::vector<Fact>* side : {&first, &second}) {
    for (std::size_t i = 1; i < side->size(); ++i) {
      if ((*side)[i].role >= Fact::Role::Call) return std::nullopt;
      whole.path.assume(either(negated(side->front().formula), (*side)[i].formula),
                        (*side)[i].role);
    }
  }
  for (const auto& [location, content] : b.path.store) {
    const auto [entry, added] = whole.path.store.emplace(location, content);
    if (!added && !(entry->second = choose(first[0].formula, entry->second, content))) return {};
  }
  whole.path.focus = choose(first[0].formula, a.path.focus, b.path.focus);
  whole.value = choose(first[0].formula, a.value, b.value);
  return whole.value ? std::optional(std::move(whole)) : std::nullopt;
}

}  // namespace

Symbolic share(Node node) {
  const auto isValue = [](const z3::expr& term) {
    return term.is_numeral() || term.is_true() || term.is_false();
  };
  node.closed = !node.is(Node::Form::Location) && !node.is(Node::Form::Hidden) &&
                node.context.empty() && std::ranges::all_of(node.terms, isValue) &&
                std::ranges::all_of(node.parts, &Node::closed) &&
                std::ranges::all_of(node.arguments, &Node::closed);
  return std::make_shared<const Node>(std::move(node));
}

bool areSame(const Symbolic& a, const Symbolic& b) {
  if (a == b || !a || !b) return a == b;
  return a->form == b->form && a->type == b->type && a->index == b->index &&
         a->function == b->function && areSame(a->terms, b->terms) && areSame(a->parts, b->parts) &&
         areSame(a->arguments, b->arguments);
}

bool areSame(const Symbolics& a, const Symbolics& b) {
  return std::ranges::equal(a, b,
                            [](const Symbolic& x, const Symbolic& y) { return areSame(x, y); });
}

void visitOpen(Symbolics& values, const std::function<void(const Symbolic&)>& action) {
  std::set<const Node*> seen;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Symbolic value = values[i];
    if (!value || value->closed || !seen.insert(value.get()).second) continue;
    values = std::move(values) + value->parts + value->arguments;
    action(value);
  }
}

Exprs termsIn(Symbolics values) {
  Exprs terms;
  visitOpen(values, [&](const Symbolic& value) {
    terms = std::move(terms) + value->terms + value->context;
  });
  return terms;
}

Symbolic choose(const z3::expr& condition, const Symbolic& a, const Symbolic& b) {
  if (areSame(a, b)) return a;
  if (!a || !b || a->form != b->form || a->index != b->index ||
      (!a->is(Node::Form::Plain) && !a->is(Node::Form::Built)) ||
      a->parts.size() != b->parts.size()) {
    return nullptr;
  }
  Node whole = *a;
  for (std::size_t i = 0; i < whole.terms.size(); ++i) {
    whole.terms[i] = choose(condition, a->terms[i], b->terms[i]);
  }
  for (std::size_t i = 0; i < whole.parts.size(); ++i) {
    whole.parts[i] = choose(condition, a->parts[i], b->parts[i]);
    if (!whole.parts[i]) return nullptr;
  }
  return share(std::move(whole));
}

bool Path::assume(const z3::expr& formula, Fact::Role role) {
  if (formula.is_true() || formula.is_false()) return formula.is_true();
  const unsigned same = formula.id();
  const z3::expr opposite = negated(formula);
  const Fact* known = facts.find(
      [&](const Fact& fact) { return fact.formula.id() == same || z3::eq(fact.formula, opposite); },
      kFactsRecalled);
  if (known == nullptr) facts.add({formula, role});
  return known == nullptr || known->formula.id() == same;
}

std::optional<Path> Path::with(const z3::expr& formula) const {
  if (formula.is_false()) return std::nullopt;
  Path longer = *this;
  return longer.assume(formula) ? std::optional(std::move(longer)) : std::nullopt;
}

const Symbolic& Path::resolved(const Symbolic& value) const {
  if (!value->is(Node::Form::Hidden) || !value->type->is(Kind::Data)) return value;
  const auto* known = opened.find([&](const auto& entry) { return entry.first == value->index; });
  return known == nullptr ? value : known->second;
}

Outcomes merged(Outcomes outcomes) {
  Outcomes done;
  for (Outcome& outcome : outcomes) {
    for (std::optional<Outcome> whole;
         !done.empty() && (whole = mergedPair(done.back(), outcome));) {
      outcome = std::move(*whole);
      done.pop_back();
    }
    done.push_back(std::move(outcome));
  }
  return done;
}

}  // namespace cinch::verifier::symbolic
