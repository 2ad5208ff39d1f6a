#include "prover/horn/cases.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

/// Beyond this many, the alternatives that are left are asked one after the other.
constexpr int kMostSplits = 200;

class CaseJoiner {
 public:
  CaseJoiner(Term otherwise, Session& session) : otherwise_(otherwise), session_(session) {}

  Term join(const std::vector<Alternative>& alternatives) {
    session_.deadline.check();
    if (alternatives.empty()) return otherwise_;
    if (alternatives.front().conditions.empty()) return alternatives.front().value;
    // A relation is the disjunction of what is left of its clauses, once no constructor is asked
    // for.
    const auto tests = [](const Alternative& one) {
      return std::ranges::any_of(one.conditions,
                                 [](Term part) { return atomOf(part).is(Op::Tester); });
    };
    const auto affirms = [](const Alternative& one) { return one.value.is(Op::True); };
    if (++splits_ > kMostSplits ||
        (otherwise_.is(Op::False) && std::ranges::none_of(alternatives, tests) &&
         std::ranges::all_of(alternatives, affirms))) {
      return chained(alternatives);
    }
    const Term question = atomOf(alternatives.front().conditions.front());
    const Term then = joinUnder(question, alternatives);
    return choice(question, then, joinUnder(negation(question), alternatives));
  }

 private:
  static Term choice(Term condition, Term then, Term otherwise) {
    if (then.is(Op::True) && !condition.is(Op::Tester)) return either(condition, otherwise);
    return ite(condition, then, otherwise);
  }

  Term chained(std::span<const Alternative> alternatives) const {
    if (alternatives.empty()) return otherwise_;
    return choice(conjunction(session_.bank, alternatives.front().conditions),
                  alternatives.front().value, chained(alternatives.subspan(1)));
  }

  Term joinUnder(Term literal, const std::vector<Alternative>& alternatives) {
    path_.push_back(literal);
    std::vector<Alternative> left;
    for (Alternative alternative : alternatives) {
      if (std::ranges::any_of(alternative.conditions, [&](Term part) { return excludes(part); })) {
        continue;
      }
      std::erase_if(alternative.conditions, [&](Term part) { return excludes(negation(part)); });
      left.push_back(std::move(alternative));
    }
    const Term result = join(left);
    path_.pop_back();
    return result;
  }

  /// Whether the path rules `condition` out.
  bool excludes(Term condition) {
    if (holds(path_, negation(condition))) return true;
    const Term atom = atomOf(condition);
    if (atom.is(Op::Tester)) {
      const Symbol* known = knownConstructor(atom[0], path_);
      return known != nullptr && (known == atom.symbol()->owner) != (atom == condition);
    }
    const bool related = std::ranges::any_of(variablesOf(atom), [&](Term variable) {
      return !atomOf(path_.back()).is(Op::Tester) && occursIn(variable, path_.back());
    });
    if (!related || atom.is(Op::Function)) return false;
    Terms query = path_;
    query.push_back(condition);
    return session_.solver.unsatisfiable(query, {});
  }

  Term otherwise_;
  Session& session_;
  Terms path_;
  int splits_ = 0;
};

}  // namespace

Term joinedCases(const std::vector<Alternative>& alternatives, Term otherwise, Session& session) {
  return CaseJoiner(otherwise, session).join(alternatives);
}

}  // namespace cinch
