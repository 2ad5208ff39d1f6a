// Fits arithmetic to a recursion on numbers: a polynomial, a minimum or maximum, a quotient or a
// comparison. Once the fit is proved, Z3 and polynomial normal forms do the rest.
#include <algorithm>

#include "prover/lemmas/synthesis/linear_fit.h"
#include "prover/lemmas/synthesis/sources.h"

namespace cinch {
namespace {

constexpr std::size_t kFewestPoints = 20;
constexpr std::int64_t kFuel = 6000;

/// The inputs on which a call is compared with arithmetic.
class Grid : private World {
 public:
  Grid(Term call, Session& session)
      : session_(session), variables_(variablesOf(call)), evaluator_(session.definitions, nullptr) {
    Random random(session.seed);
    // One variable needs many values to fix a polynomial, and several must often be equal.
    const int range = variables_.size() == 1 ? 40 : variables_.size() == 2 ? 10 : 5;
    for (std::size_t i = 0; i < session.parameters.closedFormPoints; ++i) {
      Values point;
      for (const Term variable : variables_) {
        const int low = variable.sort()->isInt() && i % 3 == 0 ? -4 : 0;
        point.push_back(Value::small(low + random.below(i % 2 == 0 ? range : range / 2)));
      }
      addNew(points_, point);
    }
    // A point where the call is merely slow is left out. One where it is open or may never end
    // stays, so that a fit must have a condition that avoids it.
    evaluator_.setWorld(this);
    const auto routine = evaluator_.compile(variables_, call);
    std::erase_if(points_, [&](const Values& point) {
      open_ = std::ranges::any_of(point, [](Value value) { return value.number() < 0; });
      return evaluator_.run(*routine, point, kFuel).isUnknown() && !open_;
    });
  }

  ~Grid() override { session_.steps += evaluator_.spent() / 20; }
  Grid(const Grid&) = delete;
  Grid& operator=(const Grid&) = delete;

  const Terms& variables() const { return variables_; }

  /// The values of `term` at the points where `condition` holds. Empty if one is no small number.
  Numbers valuesOf(Term term, Term condition) {
    const auto routine = evaluator_.compile(variables_, term);
    const auto filter = evaluator_.compile(variables_, condition);
    Numbers numbers;
    for (const Values& point : points_) {
      if (!evaluator_.run(*filter, point, kFuel).isTrue()) continue;
      const Value value = evaluator_.run(*routine, point, kFuel);
      if (!value.isSmall()) return {};
      numbers.push_back(value.number());
    }
    return numbers;
  }

 private:
  Value choose(const Symbol* /*symbol*/, std::span<const Value> /*arguments*/) override {
    open_ = true;
    return Value::stuck();
  }
  Value quantified(const Symbol* /*quantifier*/, std::span<const Value> /*captured*/) override {
    return Value::stuck();
  }

  bool open_ = false;
  Session& session_;
  Terms variables_;
  Evaluator evaluator_;
  std::vector<Values> points_;
};

class Fitter {
 public:
  Fitter(Term call, Session& session)
      : session_(session), bank_(session.bank), grid_(call, session) {
    for (const Term variable : grid_.variables()) numbers_.push_back(magnitude(variable));
  }

  /// A formula for a number or a truth value, where `condition` holds.
  Term fit(Term term, Term condition) {
    return term.sort()->isBool() ? fitTruth(term, condition)
                                 : fitNumber(magnitude(term), condition);
  }

  /// The comparison that holds exactly where `atom` does, or null.
  Term comparisonFor(Term atom, Term condition) {
    const Numbers target = grid_.valuesOf(atom, condition);
    if (target.size() < kFewestPoints / 2) return {};
    const Terms atoms = comparisons();
    for (const Term candidate : atoms) {
      if (grid_.valuesOf(candidate, condition) == target) return candidate;
      if (grid_.valuesOf(negation(candidate), condition) == target) return negation(candidate);
    }
    // Those that the atom implies may together imply it.
    Terms implied;
    for (const Term candidate : atoms) {
      const Numbers values = grid_.valuesOf(candidate, both(condition, atom));
      if (candidate.is(Op::Equal) && !holds(values, 0)) implied.push_back(candidate);
    }
    const Term all = conjunction(bank_, implied);
    return grid_.valuesOf(all, condition) == target ? all : Term();
  }

  /// Where a closed form may hold: everywhere, for naturals, or for an ordered pair.
  Terms conditions() const {
    Terms naturals;
    for (const Term variable : grid_.variables()) {
      if (variable.sort()->isInt()) naturals.push_back(atMost(bank_.numeral(0), variable));
    }
    Terms result{bank_.truth(true)};
    for (const Term natural : naturals) result.push_back(natural);
    addNew(result, conjunction(bank_, naturals));
    for (const Term a : numbers_) {
      for (const Term b : numbers_) {
        if (a != b) result.push_back(atMost(a, b));
      }
      addNew(result, both(conjunction(bank_, naturals), lessThan(bank_.numeral(0), a)));
    }
    return result;
  }

  bool passes(Term formula) {
    const Tester::Result result = session_.tester.test(formula, Tester::Depth::Quick);
    return result == Tester::Result::Passed ||
           (result == Tester::Result::Unclear && numbers_.size() > 2);
  }

 private:
  Terms comparisons() const {
    Terms atoms{bank_.truth(true)};
    for (std::size_t i = 0; i < numbers_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        append(atoms, Terms{atMost(numbers_[j], numbers_[i]), atMost(numbers_[i], numbers_[j]),
                            equal(numbers_[j], numbers_[i])});
      }
      for (const long modulus : {2, 3}) {
        atoms.push_back(
            equal(bank_.make(Op::Modulo, {numbers_[i], bank_.numeral(modulus)}), bank_.numeral(0)));
      }
      atoms.push_back(atMost(numbers_[i], bank_.numeral(0)));
    }
    return atoms;
  }

  Term fitTruth(Term atom, Term condition) {
    const Term comparison = comparisonFor(atom, condition);
    return comparison ? implies(condition, equal(atom, comparison)) : Term();
  }

  Terms monomials() const {
    Terms all{bank_.numeral(1)};
    std::vector<std::pair<Term, std::size_t>> last{{Term(), 0}};
    for (int degree = 1; degree <= session_.parameters.closedFormDegree; ++degree) {
      for (const auto& [product, first] : std::exchange(last, {})) {
        for (std::size_t i = first; i < numbers_.size(); ++i) {
          last.emplace_back(product ? product * numbers_[i] : numbers_[i], i);
          all.push_back(last.back().first);
        }
      }
    }
    return all;
  }

  /// Linear terms, and those that are linear in pieces.
  Terms pieces() const {
    const Term zero = bank_.numeral(0);
    Terms all;
    // One feature that explains it alone gives the plainest formula.
    for (std::size_t i = 0; i < numbers_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const Term a = numbers_[j];
        const Term b = numbers_[i];
        append(all, Terms{maximum(a, b), minimum(a, b), ite(atMost(a, b), zero, a - b),
                          ite(atMost(b, a), zero, b - a)});
      }
      all.push_back(ite(atMost(numbers_[i], zero), zero, numbers_[i] + -1));
      all.push_back(maximum(numbers_[i], zero));
      for (const long divisor : {2, 3}) {
        for (long shift = 0; shift < divisor; ++shift) {
          all.push_back(bank_.make(Op::Divide, {numbers_[i] + shift, bank_.numeral(divisor)}));
        }
      }
    }
    return all;
  }

  Term fitWith(Term target, const Numbers& values, const Terms& features, Term condition) {
    LinearFit fit(target, values);
    for (const Term feature : features) {
      if (fit.full()) break;
      if (const auto equation = fit.add(feature, grid_.valuesOf(feature, condition))) {
        return implies(condition, *equation);
      }
    }
    return {};
  }

  Term fitNumber(Term target, Term condition) {
    const Numbers values = grid_.valuesOf(target, condition);
    if (values.size() < kFewestPoints) return {};
    for (const Term piece : pieces()) {
      if (grid_.valuesOf(piece, condition) == values) {
        return implies(condition, equal(target, piece));
      }
    }
    if (const Term formula = fitWith(target, values, monomials(), condition)) return formula;
    Terms features{bank_.numeral(1)};
    append(features, numbers_);
    append(features, pieces());
    return fitWith(target, values, features, condition);
  }

  Session& session_;
  TermBank& bank_;
  Grid grid_;
  Terms numbers_;
};

/// A function that counts the nodes of its argument is its size, up to a factor and an offset.
Terms asSize(Term call, Term variable, Session& session) {
  for (const auto& [factor, offset] : {std::pair(1, 0), std::pair(1, 1), std::pair(2, 1)}) {
    const Term formula = call.sort()->isNumeric()
                             ? equal(magnitude(call), factor * magnitude(variable) + offset)
                             : Term();
    if (formula && session.tester.passes(formula)) return {formula};
  }
  return {};
}

/// For a datatype that is not recursive: which constructor, and then each numeric field.
Terms fitConstructors(Term call, Fitter& fitter) {
  const Symbols& constructors = call.sort()->constructors;
  const Term always = call.bank().truth(true);
  Terms tests;
  for (const Symbol* constructor : constructors) {
    tests.push_back(fitter.comparisonFor(isBuiltBy(constructor, call), always));
    if (!tests.back()) return {};
  }
  if (std::ranges::all_of(constructors,
                          [](const Symbol* constructor) { return constructor->domain.empty(); })) {
    Term value = call.bank().make(constructors.back());
    for (std::size_t i = constructors.size() - 1; i-- > 0;) {
      value = ite(tests[i], call.bank().make(constructors[i]), value);
    }
    return {equal(call, value)};
  }
  Terms formulas;
  for (const Symbol* constructor : constructors) {
    const Term test = tests[constructor->index];
    const bool implied =
        constructors.size() == 1 || (constructors.size() == 2 && constructor != call.sort()->base);
    if (!implied) formulas.insert(formulas.begin(), equal(isBuiltBy(constructor, call), test));
    for (const Term field : rebuilt(constructor, call).arguments()) {
      if (!field.sort()->isNumeric() && !field.sort()->isBool()) continue;
      if (const Term formula = fitter.fit(field, test)) formulas.push_back(formula);
    }
  }
  return formulas;
}

}  // namespace

Terms closedFormsOf(Term call, Session& session) {
  const Sort sort = call.sort();
  const Terms variables = variablesOf(call);
  if (variables.size() == 1 && variables[0].sort()->isContainer()) {
    return asSize(call, variables[0], session);
  }
  if (!std::ranges::all_of(sortsOf(variables), &SortNode::isNumeric)) return {};
  const bool plain = sort->isNumeric() || sort->isBool();
  if (variables.empty() || variables.size() > session.parameters.closedFormVariables ||
      (!plain && (!sort->isDatatype() || sort->recursive))) {
    return {};
  }
  Fitter fitter(call, session);
  if (!plain) {
    Terms formulas = fitConstructors(call, fitter);
    std::erase_if(formulas, [&](Term formula) { return !fitter.passes(formula); });
    return formulas;
  }
  for (const Term condition : fitter.conditions()) {
    const Term formula = fitter.fit(call, condition);
    if (formula && fitter.passes(formula)) return {formula};
  }
  return {};
}

}  // namespace cinch
