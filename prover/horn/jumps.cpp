#include "prover/horn/jumps.h"

#include <algorithm>

#include "prover/horn/simplify.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

constexpr int kMostPhaseSplits = 3;
constexpr unsigned kBudgetForAJump = 1000000;

/// Whether it is a bound or an equation on a sum of variables.
bool isConvex(Term constraint) {
  const Term atom = atomOf(constraint);
  if (!atom.is(Op::AtMost) && !(constraint.is(Op::Equal) && atom[0].sort()->isInt())) return false;
  return std::ranges::all_of(
      Polynomial::difference(atom[0], atom[1]).monomials(),
      [](const auto& monomial) { return monomial.product.is(Op::Variable); });
}

/// The cases of the first conditional or disequality in `clause`, or nothing.
Terms phasesOf(const HornClause& clause) {
  const Terms choices = subtermsWhere(clause.formula(), [](Term term) { return term.is(Op::Ite); });
  if (!choices.empty()) return {choices.front()[0], negation(choices.front()[0])};
  for (const Term constraint : clause.constraints) {
    const Term atom = atomOf(constraint);
    if (atom != constraint && atom.is(Op::Equal) && atom[0].sort()->isInt()) {
      return {lessThan(atom[0], atom[1]), lessThan(atom[1], atom[0])};
    }
  }
  return {};
}

std::optional<Jump> jumpOf(const HornClause& clause, std::size_t number) {
  const Term call = clause.calls.front();
  TermBank& bank = call.bank();
  Jump jump{clause, number, bank.newVariable("k", bank.intSort()), {}};
  Substitution end;
  for (std::size_t i = 0; i < call.arity(); ++i) {
    if (clause.head[i] == call[i]) continue;
    if (!call[i].is(Op::Variable) || !call[i].sort()->isInt() || end.find(call[i]))
      return std::nullopt;
    const Term stride = Polynomial::difference(clause.head[i], call[i]).term();
    if (!stride.is(Op::Numeral)) return std::nullopt;
    end.bind(call[i], call[i] + stride * jump.count);
    jump.last.bind(call[i], call[i] + stride * (jump.count + -1));
  }
  for (const Term constraint : clause.constraints) {
    if (jump.last(constraint) != constraint && !isConvex(constraint)) return std::nullopt;
    addNew(jump.clause.constraints, jump.last(constraint));
  }
  jump.clause.constraints.push_back(lessThan(bank.numeral(0), jump.count));
  jump.clause.head = end(call);
  return end.empty() ? std::nullopt : std::optional(jump);
}

void addJumps(const HornClause& clause, std::size_t number, int splits, std::vector<Jump>& jumps) {
  const Terms phases = splits < kMostPhaseSplits ? phasesOf(clause) : Terms();
  for (const Term phase : phases) {
    const Term atom = atomOf(phase);
    // A disequality gives way to the bound that implies it.
    const Term settled = atom.is(Op::AtMost) && !occursIn(atom, clause.formula()) ? Term() : atom;
    HornClause part = clause.mapped([&](Term term) {
      if (settled) return tidied(replace(term, settled, atom.bank().truth(atom == phase)));
      const bool implied =
          term == negation(equal(atom[0], atom[1])) || term == negation(equal(atom[1], atom[0]));
      return implied ? atom.bank().truth(true) : term;
    });
    append(part.constraints, conjunctsOf(phase));
    addJumps(part, number, splits + 1, jumps);
  }
  if (const auto jump = phases.empty() ? jumpOf(clause, number) : std::nullopt)
    jumps.push_back(*jump);
}

}  // namespace

std::vector<Jump> jumpsIn(const HornSystem& system) {
  std::vector<Jump> jumps;
  for (std::size_t number = 0; number < system.clauses.size(); ++number) {
    const HornClause& clause = system.clauses[number];
    if (clause.calls.size() == 1 && clause.calls.front().symbol() == clause.head.symbol()) {
      addJumps(clause, number, 0, jumps);
    }
  }
  return jumps;
}

std::optional<Theorem> proveJump(const Jump& jump, std::vector<Instance> lastStep,
                                 const Kernel& kernel) {
  const Term claim = jump.clause.formula();
  const Order order{{jump.count}, {}};
  const CaseTree cases{{}, {}, {{{jump.count, jump.count + -1}}}};
  const std::optional<Theorem> step = kernel.conclude(caseObligation(claim, order, {}, cases.calls),
                                                      std::move(lastStep), kBudgetForAJump);
  return step ? std::optional(Kernel::induct(claim, order, cases, {*step})) : std::nullopt;
}

}  // namespace cinch
