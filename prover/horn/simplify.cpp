#include "prover/horn/simplify.h"

#include <algorithm>

#include "prover/smt/elimination.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

bool isConstantConstructor(Term term) {
  return term.is(Op::Constructor) && term.arity() == 0;
}

/// A choice between constants, as when a Boolean function stands for an enumeration.
bool isFlag(Term term) {
  return term.is(Op::Ite) && isConstantConstructor(term[1]) && isConstantConstructor(term[2]) &&
         term[1] != term[2];
}

Term equationOf(Term a, Term b) {
  TermBank& bank = a.bank();
  if (a == b) return bank.truth(true);
  if (b.isValue() && !a.isValue()) std::swap(a, b);
  if (a.is(Op::True) || a.is(Op::False)) return a.is(Op::True) ? b : negation(b);
  if (isFlag(b) && isConstantConstructor(a)) {
    return a == b[1] ? b[0] : a == b[2] ? negation(b[0]) : bank.truth(false);
  }
  if (isFlag(a) && isFlag(b) && a[1] == b[1] && a[2] == b[2]) return equationOf(a[0], b[0]);
  if (!a.is(Op::Constructor) || !b.is(Op::Constructor))
    return a.isValue() ? equal(b, a) : equal(a, b);
  if (a.symbol() != b.symbol()) return bank.truth(false);
  Terms parts;
  for (std::size_t i = 0; i < a.arity(); ++i) parts.push_back(equationOf(a[i], b[i]));
  return conjunction(bank, parts);
}

Term withEquationsTidied(Term term, TermMap<Term>& done) {
  if (term.isValue()) return term;
  if (const auto known = done.find(term); known != done.end()) return known->second;
  Term result = mapArguments(term, [&](Term part) { return withEquationsTidied(part, done); });
  if (result.is(Op::Equal)) {
    result = equationOf(result[0], result[1]);
  } else if (result.is(Op::Tester) && isFlag(result[0]) && result.symbol()->owner->domain.empty()) {
    result = equationOf(result[0], term.bank().make(result.symbol()->owner));
  } else if (result.is(Op::Ite) && result[1].is(Op::True) && result[2].is(Op::False)) {
    result = result[0];
  }
  return done[term] = result;
}

class ClauseSimplifier {
 public:
  explicit ClauseSimplifier(HornClause clause) : result_{std::move(clause), {}, {}} {}

  Simplified run(const Deadline& deadline) {
    do {
      deadline.check();
      const auto change = [&](Term term) { return tidied(replace(term, chosen_)); };
      result_.clause = result_.clause.mapped(change);
      Substitution values;
      for (const auto& [variable, value] : result_.values) values.bind(variable, change(value));
      for (const Term variable : order_) values.bind(variable, chosen_.at(variable));
      result_.values = std::move(values);
    } while (!result_.isVacuous() && choose());
    return std::move(result_);
  }

 private:
  /// Picks variables that can all go at once. Returns whether there are any.
  bool choose() {
    chosen_.clear();
    order_.clear();
    mentioned_.clear();
    for (const Term variable : variablesOf(result_.clause.formula())) {
      if (variable.sort()->constructors.size() == 1 && !variable.sort()->recursive) {
        takeApart(variable, variable.sort()->constructors.front());
      }
    }
    if (!chosen_.empty()) return true;
    // A call with variables for its arguments reads as a state, and the head as the next one.
    const Terms called = variablesOf(result_.clause.calls);
    called_ = {called.begin(), called.end()};
    for (const bool sparing : {true, false}) {
      for (const Term constraint : result_.clause.constraints) solve(constraint, sparing);
      if (!chosen_.empty()) break;
    }
    return !chosen_.empty();
  }

  void takeApart(Term variable, const Symbol* constructor) {
    const Term pattern = patternFor(constructor, variable);
    if (!bind(variable, pattern)) return;
    const Term parts = rebuilt(constructor, result_.fields(variable));
    for (std::size_t i = 0; i < pattern.arity(); ++i) result_.fields.bind(pattern[i], parts[i]);
  }

  bool bind(Term variable, Term value) {
    // A quantifier in an argument would leave a fact with no value.
    if (value.hasCalls() && !subtermsWith(value, Op::Forall).empty()) return false;
    const Terms variables = variablesOf(value);
    if (!variable.is(Op::Variable) || chosen_.contains(variable) || mentioned_.contains(variable) ||
        std::ranges::any_of(
            variables, [&](Term other) { return other == variable || chosen_.contains(other); })) {
      return false;
    }
    mentioned_.insert(variables.begin(), variables.end());
    chosen_[order_.emplace_back(variable)] = value;
    return true;
  }

  void solve(Term constraint, bool sparing) {
    const auto take = [&](Term variable, Term value) {
      return (!sparing || !called_.contains(variable)) && bind(variable, value);
    };
    const Term atom = atomOf(constraint);
    const bool positive = atom == constraint;
    if (atom.is(Op::Variable)) take(atom, atom.bank().truth(positive));
    if (atom.is(Op::Tester) && atom[0].is(Op::Variable)) {
      const Symbols& constructors = atom[0].sort()->constructors;
      const Symbol* tested = atom.symbol()->owner;
      if (positive || constructors.size() == 2) {
        takeApart(atom[0], positive ? tested : constructors[1 - tested->index]);
      }
    }
    if (!atom.is(Op::Equal) || (!positive && !atom[0].sort()->isBool())) return;
    if (!atom[0].sort()->isInt()) {
      const auto other = [&](std::size_t side) {
        return positive ? atom[side] : negation(atom[side]);
      };
      if (!take(atom[0], other(1))) take(atom[1], other(0));
      return;
    }
    const Polynomial difference = Polynomial::difference(atom[0], atom[1]);
    for (const auto& monomial : difference.monomials()) {
      if (!monomial.product.is(Op::Variable)) continue;
      const std::optional<Term> value = difference.solveFor(monomial.product);
      if (value && take(monomial.product, *value)) return;
    }
  }

  Simplified result_;
  TermMap<Term> chosen_;
  Terms order_;
  /// The variables in the values of those that are chosen.
  TermSet mentioned_;
  TermSet called_;
};

}  // namespace

bool Simplified::isVacuous() const {
  return std::ranges::any_of(clause.constraints, [&](Term constraint) {
    return constraint.is(Op::False) ||
           (constraint.is(Op::Not) && holds(clause.constraints, constraint[0]));
  });
}

Term tidied(Term term) {
  TermMap<Term> done;
  return workedOut(withEquationsTidied(workedOut(term), done));
}

Simplified simplified(HornClause clause, const Deadline& deadline) {
  return ClauseSimplifier(std::move(clause)).run(deadline);
}

}  // namespace cinch
