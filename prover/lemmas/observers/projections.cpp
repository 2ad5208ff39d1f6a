// Two functions that each start from an empty list often grow their lists in step: a checker keeps
// the names that an evaluator binds. The invariant is then that one list holds a field of each
// record in the other, and the problem has no function that says so.

#include "prover/lemmas/observers/observers.h"

namespace cinch {
namespace {

/// Above the observers in the path ordering, and like them below the user's functions.
constexpr int kProjectionRank = 170;

Sort headSortOf(Sort list) {
  const std::vector<Sort>& fields = consOf(list)->domain;
  return fields[fields[0] == list ? 1 : 0];
}

/// The function from `records` to the list of what `field` gives for each.
const Symbol* define(Sort records, const Symbol* field, Sort images, Session& session) {
  TermBank& bank = session.bank;
  const Symbol* projection = session.kernel.introduce("cinch.project", {records}, images);
  const Term list = bank.standardVariable(records, 0);
  const Term node = rebuilt(consOf(records), list);
  const std::size_t rest = node[0].sort() == records ? 0 : 1;
  Terms parts{bank.make(field, {node[1 - rest]}), bank.make(projection, {node[rest]})};
  if (consOf(images)->domain[0] == images) std::swap(parts[0], parts[1]);
  session.kernel.define({projection,
                         {list},
                         ite(isBuiltBy(consOf(records), list), bank.make(consOf(images), parts),
                             bank.make(images->base))});
  return projection;
}

const Symbol* projectionFor(Term goal, Sort records, Sort images, Session& session) {
  const Sort record = headSortOf(records);
  if (record->constructors.size() != 1) return nullptr;
  const Term list = session.bank.newVariable("xs", records);
  for (const Symbol* field : record->base->selectors) {
    if (field->range != headSortOf(images)) continue;
    const Symbol* projection = define(records, field, images, session);
    const Term general = replace(goal, inStep(projection, list));
    if (session.tester.passes(general, Tester::Depth::Thorough)) return projection;
  }
  return nullptr;
}

}  // namespace

Terms emptyListsIn(Term formula) {
  return subtermsWhere(formula, [](Term term) {
    return term.is(Op::Constructor) && term.arity() == 0 && consOf(term.sort()) != nullptr;
  });
}

Symbols inventProjections(Term goal, Session& session) {
  const Terms empties = emptyListsIn(goal);
  Symbols invented;
  for (const Term records : empties) {
    for (const Term images : empties) {
      if (observerOf(Observer::Projection, records.sort(), session) != nullptr) break;
      const Symbol* projection = projectionFor(goal, records.sort(), images.sort(), session);
      if (projection == nullptr) continue;
      session.observers[{static_cast<int>(Observer::Projection), records.sort()}] = projection;
      session.library.addInvented(projection, projection, kProjectionRank);
      invented.push_back(projection);
    }
  }
  return invented;
}

TermMap<Term> inStep(const Symbol* projection, Term list) {
  TermBank& bank = list.bank();
  return {{bank.make(list.sort()->base), list},
          {bank.make(projection->range->base), bank.make(projection, {list})}};
}

}  // namespace cinch
