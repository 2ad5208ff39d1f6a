#include "integration/verifier/engines/conditions/subsumption.h"

namespace cinch::verifier::conditions {
namespace {

/// Adds `factor * term` to its left side.
void add(const z3::expr& term, const mpz_class& factor, Inequality& inequality) {
  const bool scaled = applies(term, Z3_OP_MUL) && term.num_args() == 2;
  if (const std::optional<mpq_class> value = valueOf(term)) {
    inequality.limit -= factor * value->get_num();
  } else if (applies(term, Z3_OP_ADD) || applies(term, Z3_OP_SUB)) {
    for (unsigned i = 0; i < term.num_args(); ++i) {
      add(term.arg(i), i > 0 && applies(term, Z3_OP_SUB) ? mpz_class(-factor) : factor, inequality);
    }
  } else if (applies(term, Z3_OP_UMINUS)) {
    add(term.arg(0), -factor, inequality);
  } else if (const auto rate = scaled ? valueOf(term.arg(0).simplify()) : std::nullopt) {
    add(term.arg(1), factor * rate->get_num(), inequality);
  } else {
    inequality.sum[term.id()] += factor;
  }
}

/// For each sum under each escape, the inequality with the least limit.
class Strongest {
 public:
  /// Of equals, the first stays.
  void offer(const Inequality& inequality) {
    const Inequality*& best = best_[{inequality.escape, inequality.sum}];
    if (best == nullptr || inequality.limit < best->limit) best = &inequality;
  }

  bool subsumes(const Inequality& inequality) const {
    if (find(inequality.escape, inequality.sum) != &inequality) return true;
    const Inequality* outright = inequality.escape ? find({}, inequality.sum) : nullptr;
    if (outright != nullptr && outright->limit <= inequality.limit) return true;
    if (inequality.sum.size() == 1) return false;
    mpz_class largest;
    for (const auto& [term, coefficient] : inequality.sum) {
      const Inequality::Sum alone{{term, sgn(coefficient)}};
      const Inequality* bound = find({}, alone);
      const Inequality* own = find(inequality.escape, alone);
      if (bound == nullptr || (own != nullptr && own->limit < bound->limit)) bound = own;
      if (bound == nullptr) return false;
      largest += abs(coefficient) * bound->limit;
    }
    return largest <= inequality.limit;
  }

 private:
  const Inequality* find(std::optional<unsigned> escape, const Inequality::Sum& sum) const {
    const auto found = best_.find({escape, sum});
    return found == best_.end() ? nullptr : found->second;
  }

  std::map<std::pair<std::optional<unsigned>, Inequality::Sum>, const Inequality*> best_;
};

}  // namespace

std::optional<Inequality> inequalityOf(const z3::expr& formula) {
  const bool guarded = applies(formula, Z3_OP_OR) && formula.num_args() == 2;
  const z3::expr atom = guarded ? formula.arg(1) : formula;
  const bool rises = applies(atom, Z3_OP_LE) || applies(atom, Z3_OP_LT);
  const bool falls = applies(atom, Z3_OP_GE) || applies(atom, Z3_OP_GT);
  if ((!rises && !falls) || !atom.arg(0).is_int()) return std::nullopt;
  Inequality inequality;
  if (guarded) inequality.escape = formula.arg(0).id();
  if (applies(atom, Z3_OP_LT) || applies(atom, Z3_OP_GT)) inequality.limit = -1;
  add(atom.arg(0), rises ? 1 : -1, inequality);
  add(atom.arg(1), rises ? -1 : 1, inequality);
  std::erase_if(inequality.sum, [](const auto& entry) { return entry.second == 0; });
  mpz_class common;
  for (const auto& [term, coefficient] : inequality.sum) common = gcd(common, coefficient);
  if (common == 0) return inequality;
  for (auto& [term, coefficient] : inequality.sum) coefficient /= common;
  mpz_fdiv_q(inequality.limit.get_mpz_t(), inequality.limit.get_mpz_t(), common.get_mpz_t());
  return inequality;
}

std::vector<bool> subsumedAmong(const std::vector<const Inequality*>& inequalities) {
  Strongest strongest;
  for (const Inequality* inequality : inequalities) {
    if (inequality != nullptr) strongest.offer(*inequality);
  }
  std::vector<bool> subsumed;
  subsumed.reserve(inequalities.size());
  for (const Inequality* inequality : inequalities) {
    subsumed.push_back(inequality != nullptr && strongest.subsumes(*inequality));
  }
  return subsumed;
}

}  // namespace cinch::verifier::conditions
