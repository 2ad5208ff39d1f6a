#include "prover/horn/evaluation.h"

#include <algorithm>

#include "prover/invariants/positions.h"

namespace cinch {
namespace {

constexpr std::size_t kMostEvaluatedInstances = 5000;
constexpr long kLongestEvaluatedRange = 64;
constexpr std::int64_t kStepsToAdmit = 100000;
constexpr int kFuelForACall = 100000;

class Evaluation {
 public:
  explicit Evaluation(Knowledge& knowledge)
      : library_(knowledge.session.library),
        rewriter_(library_.rules(), &knowledge.session.solver, trail_, kFuelForACall) {}

  /// In normal form, and with its quantifiers decided.
  Term valueOf(Term term) {
    const Term normal = rewriter_.normalise(term);
    TermMap<Term> truths;
    for (const Term quantifier : subtermsWith(normal, Op::Forall)) {
      if (!truths_.contains(quantifier)) {
        const bool truth = seemsTrue(quantifier);
        truths_[quantifier] = truth;
      }
      truths[quantifier] = term.bank().truth(truths_.at(quantifier));
    }
    return truths.empty() ? normal : valueOf(replace(normal, truths));
  }

  std::vector<Instance> instances() { return library_.instancesOf(trail_); }

 private:
  /// If it is true, its Skolem terms are among the values that were tried, or are out of its range.
  bool seemsTrue(Term quantifier) {
    const Symbol* binder = quantifier.symbol();
    Substitution instance(binder->captured, quantifier.arguments());
    const Terms values = valuesFor(quantifier);
    std::vector<Terms> choices{{}};
    for (const Term variable : binder->bound) {
      for (const Terms& chosen : std::exchange(choices, {})) {
        for (const Term value : values) {
          if (value.sort() != variable.sort() || choices.size() >= left_) continue;
          choices.emplace_back(chosen).push_back(value);
        }
      }
    }
    left_ -= choices.size();
    const auto failing = std::ranges::find_if(choices, [&](const Terms& chosen) {
      return valueOf(bodyAt(quantifier, chosen)).is(Op::False);
    });
    const bool truth = failing == choices.end();
    if (!truth) instance.complete({binder->bound, *failing});
    trail_.push_back({truth ? generalisationOf(binder) : instantiationOf(binder), instance});
    return truth;
  }

  /// The numbers between the bounds that it has, and the keys at which its arrays are written.
  Terms valuesFor(Term quantifier) {
    const Terms& bound = quantifier.bank().boundVariables(quantifier);
    Terms ends;
    for (const Term atom : subtermsWith(bodyAt(quantifier, bound), Op::AtMost)) {
      for (const Term variable : bound) {
        const std::optional<RangeEnd> end = endIn(atom, variable);
        if (end && end->term.isGround()) ends.push_back(rewriter_.normalise(end->term));
      }
    }
    std::erase_if(ends, [](Term end) { return !end.is(Op::Numeral); });
    if (ends.empty()) ends.push_back(quantifier.bank().numeral(0));
    const auto [least, most] = std::ranges::minmax(ends, {}, &Term::number);
    Terms values;
    for (long i = -1; i < kLongestEvaluatedRange && least.number() + i <= most.number(); ++i) {
      values.push_back(quantifier.bank().numeral(least.number() + i));
    }
    for (const Term store : subtermsWith(quantifier, Op::Store)) addNew(values, store[1]);
    return values;
  }

  Library& library_;
  Trail trail_;
  Rewriter rewriter_;
  TermMap<bool> truths_;
  std::size_t left_ = kMostEvaluatedInstances;
};

}  // namespace

std::optional<std::vector<Instance>> evaluationOf(const Terms& constraints, const Terms& arguments,
                                                  Knowledge& knowledge) {
  Terms terms = constraints;
  append(terms, arguments);
  if (const Symbols functions = functionsOf(terms); !functions.empty()) {
    knowledge.admission.admit(functions, kStepsToAdmit);
  }
  Evaluation evaluation(knowledge);
  for (const Term term : terms) {
    if (evaluation.valueOf(term).is(Op::False) && holds(constraints, term)) return std::nullopt;
  }
  return evaluation.instances();
}

}  // namespace cinch
