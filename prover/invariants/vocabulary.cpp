#include "prover/invariants/vocabulary.h"

#include <algorithm>

#include "rewrite/polynomial.h"

namespace cinch {
namespace {

constexpr std::size_t kMostNumbers = 40;
/// How many of the first numbers take part in pairs, triples and products.
constexpr std::size_t kMostInPairs = 14;
constexpr std::size_t kMostInTriples = 8;
constexpr std::size_t kMostInProducts = 7;
constexpr std::size_t kMostCallsInProducts = 4;
/// So few have their triples from the start, such as a count, what is left, and the whole.
constexpr std::size_t kFewNumbers = 4;
/// How many of the first atoms guard a fact alone, and how many in pairs.
constexpr std::size_t kMostGuards = 10;
constexpr std::size_t kMostPairedGuards = 4;
constexpr std::size_t kMostConstants = 12;
constexpr long kLargestCoefficient = 1000;
constexpr std::size_t kMostInRates = 6;
constexpr std::size_t kMostRates = 3;
/// With a larger one, the value of a form could overflow.
constexpr long kLargestRate = 1 << 17;

Terms formulasOf(const HornSystem& system) {
  Terms formulas;
  for (const HornClause& clause : system.clauses) formulas.push_back(clause.formula());
  return formulas;
}

Terms constantsIn(const Terms& formulas) {
  Terms constants = subtermsWhere(formulas, [](Term term) {
    return term.is(Op::Numeral) && abs(term.number()) > 1 && term.number().fits_sint_p();
  });
  constants.resize(std::min(constants.size(), kMostConstants));
  return constants;
}

Numbers thresholdsOf(const HornSystem& system) {
  Numbers thresholds{-1, 0, 1};
  for (const Term constant : constantsIn(formulasOf(system))) {
    for (const long offset : {-1, 0, 1}) {
      addNew(thresholds, constant.number().get_si() + offset);
      addNew(thresholds, offset - constant.number().get_si());
    }
  }
  std::ranges::sort(thresholds);
  return thresholds;
}

class VocabularyBuilder {
 public:
  VocabularyBuilder(const Predicate& predicate, const Richness& richness, const Numbers& rates)
      : predicate_(predicate), richness_(richness), rates_(rates), bank_(*predicate.symbol->bank) {}

  Vocabulary build(const Terms& atoms) {
    for (const Term parameter : predicate_.parameters) {
      if (!holds(predicate_.idle, parameter)) append(fields_, fieldsOf(parameter));
    }
    for (const Term guard : predicate_.guards) addAtom(guard);
    for (const Term field : fields_) addField(field);
    for (const Term atom : atoms) addAtom(atom);
    const std::size_t guards = result_.atoms.size();
    for (const Term hint : predicate_.hints) addHint(hint);
    for (const Term field : fields_) {
      if (!field.sort()->isBool()) addEquationsFor(field);
    }
    arrangeNumbers();
    addForms();
    addRates();
    addRegions(guards);
    return std::move(result_);
  }

 private:
  void addNumber(Term term) {
    if (linear_.size() < kMostNumbers && (richness_.calls || !term.hasCalls())) {
      addNew(linear_, term);
    }
  }

  void addAtom(Term atom) {
    if (richness_.calls || !atom.hasCalls()) addNew(result_.atoms, atom);
  }

  void addField(Term field) {
    const Sort sort = field.sort();
    if (sort->isBool()) addAtom(field);
    if (sort->isNumeric() || (sort->recursive && (predicate_.given == 0 || richness_.rates)))
      addNumber(magnitude(field));
    for (const Symbol* constructor : sort->recursive ? Symbols() : sort->constructors) {
      if (sort->constructors.size() > 2 || constructor == sort->base) {
        addAtom(isBuiltBy(constructor, field));
      }
    }
  }

  void addHint(Term hint) {
    if (hint.sort()->isBool()) addAtom(hint);
    if (hint.sort()->isNumeric()) return addNumber(magnitude(hint));
    addEquationsFor(hint);
  }

  void addEquationsFor(Term term) {
    for (const Term field : term.sort()->isNumeric() ? Terms() : fields_) {
      if (field == term) break;
      if (field.sort() == term.sort() && !occursIn(field, term)) addAtom(equal(field, term));
    }
  }

  /// What is given comes first, and then the calls, so that the arguments are explained by those.
  /// Each product follows its factors at once, so that it can explain the next number.
  void arrangeNumbers() {
    Terms order = linear_;
    std::ranges::stable_sort(order, {}, [&](Term term) {
      return std::pair(predicate_.isAbout(term), !term.hasCalls());
    });
    result_.numbers = {bank_.numeral(1)};
    Terms factors;
    std::size_t calls = 0;
    for (const Term number : order) {
      result_.numbers.push_back(number);
      const bool call = number.hasCalls();
      if (!richness_.products ||
          (call ? ++calls > kMostCallsInProducts : factors.size() - calls >= kMostInProducts)) {
        calls = std::min(calls, kMostCallsInProducts);
        continue;
      }
      factors.push_back(number);
      for (const Term factor : factors) {
        if (!call || !factor.hasCalls()) result_.numbers.push_back(factor * number);
      }
      if (!call && predicate_.isAbout(number) && factors.size() - calls < kMostInProducts / 2 + 1) {
        result_.numbers.push_back(number * number * number);
      }
    }
  }

  std::size_t positionOf(Term number) const {
    return static_cast<std::size_t>(std::ranges::find(result_.numbers, number) -
                                    result_.numbers.begin());
  }

  void addForm(Vocabulary::Form form) {
    if (form.empty() || !predicate_.isAbout(result_.termOf(form))) return;
    std::ranges::sort(form);
    if (form.front().second < 0) {
      for (auto& entry : form) entry.second = -entry.second;
    }
    addNew(result_.forms, form);
  }

  void addFormOf(Term comparison) {
    Vocabulary::Form form;
    const Polynomial difference = Polynomial::difference(comparison[0], comparison[1]);
    for (const auto& [product, coefficient] : difference.monomials()) {
      if (!holds(result_.numbers, product) || abs(coefficient) > kLargestCoefficient) return;
      form.emplace_back(positionOf(product), coefficient.get_si());
    }
    addForm(form);
  }

  void addForms() {
    std::vector<std::size_t> positions;
    for (const Term number : linear_) addForm({{positions.emplace_back(positionOf(number)), 1}});
    for (const Term atom : result_.atoms) {
      if (atom.isAny(Op::AtMost, Op::Equal) && atom[0].sort()->isInt()) addFormOf(atom);
    }
    result_.prominent = result_.forms.size();
    // Where the problem compares a product with something, so may the invariant.
    const auto multiplies = [](Term term) { return term.is(Op::Multiply); };
    const bool nonlinear = anySubterm(result_.atoms, multiplies);
    for (const Term square : nonlinear ? result_.numbers : Terms()) {
      if (square.is(Op::Multiply) && square[0] == square[1])
        positions.push_back(positionOf(square));
    }
    positions.resize(std::min(positions.size(), kMostInPairs));
    const bool triples = richness_.triples || (richness_.sums && positions.size() <= kFewNumbers);
    for (std::size_t i = 0; i < positions.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        addForm({{positions[j], 1}, {positions[i], -1}});
        if (richness_.sums) addForm({{positions[j], 1}, {positions[i], 1}});
        for (std::size_t k = 0; triples && i < kMostInTriples && k < j; ++k) {
          for (const auto& [a, b] : {std::pair(1, -1), std::pair(-1, 1), std::pair(-1, -1)}) {
            addForm({{positions[k], 1}, {positions[j], a}, {positions[i], b}});
          }
        }
      }
    }
  }

  /// `x - rate * y`; the same less a start `z`; and `x - rate * (y - z)`, for a count that falls.
  void addRates() {
    std::vector<std::size_t> positions;
    for (const Term number : std::span(linear_).first(std::min(linear_.size(), kMostInRates))) {
      positions.push_back(positionOf(number));
    }
    const auto isSize = [&](std::size_t position) {
      return result_.numbers[position].is(Op::Size);
    };
    for (const std::int64_t rate : rates_) {
      for (const std::size_t x : positions) {
        for (const std::size_t y : positions) {
          if (x == y) continue;
          addForm({{x, 1}, {y, -rate}});
          for (const std::size_t z : positions) {
            if (z == x || z == y || isSize(x)) continue;
            addForm({{x, 1}, {y, -rate}, {z, isSize(z) == isSize(y) ? rate : -1}});
          }
        }
      }
    }
  }

  void addRegions(std::size_t guards) {
    std::vector<Vocabulary::Region>& regions = result_.regions;
    for (std::size_t i = 0; richness_.conditions > 0 && i < std::min(guards, kMostGuards); ++i) {
      for (const bool truth : {true, false}) regions.push_back({{i, truth}});
    }
    const std::size_t paired = richness_.conditions > 1 ? std::min(guards, kMostPairedGuards) : 0;
    for (std::size_t i = 0; i < 2 * paired; ++i) {
      for (std::size_t j = 0; j < i - i % 2; ++j) {
        regions.push_back({{j / 2, j % 2 == 0}, {i / 2, i % 2 == 0}});
      }
    }
  }

  const Predicate& predicate_;
  const Richness& richness_;
  const Numbers& rates_;
  TermBank& bank_;
  Terms fields_;
  /// The numbers that are no products.
  Terms linear_;
  Vocabulary result_;
};

}  // namespace

Terms Vocabulary::terms() const {
  Terms all = numbers;
  append(all, atoms);
  return all;
}

Term Vocabulary::termOf(const Form& form) const {
  Terms summands;
  for (const auto& [number, coefficient] : form) {
    summands.push_back(mpz_class(coefficient) * numbers[number]);
  }
  return sum(numbers.front().bank(), summands);
}

Terms Vocabulary::conditionsOf(const Region& region) const {
  Terms conditions;
  for (const auto& [atom, truth] : region) {
    conditions.push_back(truth ? atoms[atom] : negation(atoms[atom]));
  }
  return conditions;
}

Numbers ratesOf(const HornSystem& system, const Definitions& definitions) {
  Numbers rates;
  for (const Term constant : constantsIn(definitions.withEquations(formulasOf(system)))) {
    const std::int64_t number = constant.number().get_si();
    if (std::abs(number) <= kLargestRate) addNew(rates, number);
  }
  std::ranges::stable_sort(rates, {}, [](std::int64_t rate) { return std::abs(rate); });
  rates.resize(std::min(rates.size(), kMostRates));
  return rates;
}

std::vector<Vocabulary> vocabulariesOf(const HornSystem& system, const Definitions& definitions,
                                       const Richness& richness) {
  const std::vector<Terms> atoms = atomsOf(system);
  const Numbers thresholds = thresholdsOf(system);
  const Numbers rates = richness.rates ? ratesOf(system, definitions) : Numbers();
  std::vector<Vocabulary> vocabularies;
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    vocabularies.push_back(
        VocabularyBuilder(system.predicates[i], richness, rates).build(atoms[i]));
    vocabularies.back().thresholds = thresholds;
  }
  return vocabularies;
}

}  // namespace cinch
