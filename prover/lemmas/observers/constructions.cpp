// A program that starts from an empty container often puts only certain nodes into it: each entry
// of a memo table is some `x` with `f(x)`. Its invariant is that every node is made in one of the
// ways that the program's own text shows, and the problem has no function that says so.
#include <algorithm>
#include <numeric>

#include "prover/lemmas/observers/observers.h"

namespace cinch {
namespace {

/// Above the other observers in the path ordering, since it may call the user's functions.
constexpr int kConstructionRank = 190;
constexpr std::uint32_t kLargestScannedBody = 600;

/// A place where a definition applies a constructor, and the conditions on the way there.
struct Construction {
  Term node;
  Terms guards;
};

void collectConstructions(Term term, Sort sort, Terms& guards, std::vector<Construction>& found) {
  if (term.is(Op::Constructor) && term.sort() == sort && term.arity() > 0) {
    found.push_back({term, guards});
  }
  for (std::size_t i = 0; i < term.arity(); ++i) {
    const std::size_t before = guards.size();
    if (term.is(Op::Ite) && i > 0)
      append(guards, conjunctsOf(i == 1 ? term[0] : negation(term[0])));
    collectConstructions(term[i], sort, guards, found);
    guards.resize(before);
  }
}

/// Whether the node only takes over the contents of another, as `app` does.
bool isCopy(Term node) {
  return std::ranges::all_of(node.symbol()->selectors, [&](const Symbol* selector) {
    return selector->range == node.sort() || node[selector->index].symbol() == selector;
  });
}

/// What holds of the fields of `subject` if it was made at `site`.
Term factsAt(const Construction& site, Term subject) {
  const Term fields = rebuilt(site.node.symbol(), subject);
  Terms facts = site.guards;
  TermMap<Term> names;
  std::vector<std::size_t> order(site.node.arity());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return site.node[i].size(); });
  for (const std::size_t i : order) {
    const Term given = replace(site.node[i], names);
    if (variablesWithin(given, subject)) {
      facts.push_back(equal(fields[i], given));
    } else {
      names[site.node[i]] = fields[i];
    }
  }
  for (Term& fact : facts) fact = replace(fact, names);
  std::erase_if(facts, [&](Term fact) { return !variablesWithin(fact, subject); });
  return conjunction(subject.bank(), facts);
}

/// That `subject` is made at one of the `sites` of its constructor, if that has any.
Term isMadeAt(const std::vector<Construction>& sites, Term subject) {
  Terms claims;
  for (const Symbol* constructor : subject.sort()->constructors) {
    Terms ways;
    for (const Construction& site : sites) {
      if (site.node.symbol() == constructor) addNew(ways, factsAt(site, subject));
    }
    if (ways.empty()) continue;
    claims.push_back(implies(isBuiltBy(constructor, subject), disjunction(subject.bank(), ways)));
  }
  return conjunction(subject.bank(), claims);
}

/// The predicate that says `claim` of `subject` and of each of its parts.
const Symbol* defineEverywhere(Term claim, Term subject, Session& session) {
  TermBank& bank = session.bank;
  const Symbol* predicate =
      session.kernel.introduce("cinch.made", {subject.sort()}, bank.boolSort());
  Term body;
  for (const Symbol* constructor : subject.sort()->constructors) {
    Terms parts{claim};
    for (const Term field : rebuilt(constructor, subject).arguments()) {
      if (field.sort() == subject.sort()) parts.push_back(bank.make(predicate, {field}));
    }
    const Term value = constructor->domain.empty() ? bank.truth(true) : conjunction(bank, parts);
    body = body ? ite(isBuiltBy(constructor, subject), value, body) : value;
  }
  session.kernel.define({predicate, {subject}, body});
  return predicate;
}

std::vector<Construction> constructionsOf(Sort sort, Term goal, const Definitions& definitions) {
  std::vector<Construction> sites;
  for (const Symbol* function : definitions.reachableFrom(functionsOf(goal))) {
    const Definition* definition = definitions.find(function);
    if (definition == nullptr || definition->body.size() > kLargestScannedBody) continue;
    Terms guards;
    collectConstructions(definition->body, sort, guards, sites);
  }
  std::erase_if(sites, [](const Construction& site) { return isCopy(site.node); });
  return sites;
}

}  // namespace

Terms emptyContainersIn(Term formula) {
  Terms empties;
  for (const Term holder : subtermsOf(formula)) {
    if (!holder.isAny(Op::Function, Op::Constructor)) continue;
    for (const Term part : holder.arguments()) {
      const bool empty = part.is(Op::Constructor) && part.arity() == 0;
      const bool tail = holder.is(Op::Constructor) && part.sort() == holder.sort();
      if (empty && part.sort()->isContainer() && !tail) addNew(empties, part);
    }
  }
  return empties;
}

Symbols inventConstructions(Term goal, Session& session) {
  Symbols invented;
  for (const Term empty : emptyContainersIn(goal)) {
    const Sort sort = empty.sort();
    if (observerOf(Observer::Construction, sort, session) != nullptr) continue;
    const Term subject = session.bank.newVariable("xs", sort);
    const Term claim = isMadeAt(constructionsOf(sort, goal, session.definitions), subject);
    const Term general = replace(goal, empty, subject);
    if (claim.is(Op::True) || !session.tester.fails(claim) || !session.tester.fails(general))
      continue;
    const Symbol* predicate = defineEverywhere(claim, subject, session);
    const Term guarded = implies(session.bank.make(predicate, {subject}), general);
    if (!session.tester.passes(guarded, Tester::Depth::Thorough)) continue;
    session.tester.growInputsFor(guarded);
    session.observers[{static_cast<int>(Observer::Construction), sort}] = predicate;
    session.library.addInvented(predicate, predicate, kConstructionRank);
    invented.push_back(predicate);
  }
  return invented;
}

}  // namespace cinch
