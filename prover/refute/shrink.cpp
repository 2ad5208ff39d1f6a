#include "prover/refute/shrink.h"

#include <algorithm>

namespace cinch {
namespace {

/// The sizes of all the witnesses that are tried. A list of a thousand would else take ten seconds.
constexpr std::uint64_t kMostWork = 1500000;

/// Tries a replacement for one part of a witness, and keeps it if the witness still fails.
using Trial = std::function<bool(Term)>;

Terms smallerThan(Term term, Theories& theories) {
  Terms smaller;
  const Term simplest = simplestTerm(term.sort(), theories);
  if (term == simplest) return smaller;
  if (simplest && (simplest.size() < term.size() || term.arity() == 0)) smaller.push_back(simplest);
  if (term.is(Op::Numeral)) {
    const mpz_class& number = term.number();
    if (number < 0) addNew(smaller, term.bank().numeral(-number));
    // Steps that halve find a threshold in as many rounds as it has bits.
    for (mpz_class step = number / 2; step != 0; step /= 2) {
      addNew(smaller, term.bank().numeral(number - step));
    }
  }
  if (term.is(Op::Element) && term.symbol()->index > 1) {
    smaller.push_back(term.bank().element(term.sort(), term.symbol()->index - 1));
  }
  if (term.is(Op::Closure) && term.symbol()->body.is(Op::Ite) && term.arity() == 0) {
    for (const std::size_t branch : {1U, 2U}) {
      smaller.push_back(
          term.bank().bind(Op::Closure, term.symbol()->bound, term.symbol()->body[branch]));
    }
  }
  for (const Term part : term.arguments()) {
    if (part.sort() == term.sort()) addNew(smaller, part);
    // A tree may hold the next tree inside a list.
    for (const Term inner :
         part.sort() != term.sort() ? part.arguments() : std::span<const Term>()) {
      if (inner.sort() == term.sort()) addNew(smaller, inner);
    }
  }
  return smaller;
}

Substitution withValue(const Substitution& values, Term variable, Term value) {
  Substitution changed;
  for (const auto& binding : values) {
    changed.bind(binding.first, binding.first == variable ? value : binding.second);
  }
  return changed;
}

class Shrinker {
 public:
  Shrinker(Witness witness, Theories& theories,
           const std::function<bool(const Witness&)>& stillFails)
      : witness_(std::move(witness)), theories_(theories), stillFails_(stillFails) {}

  Witness run() {
    for (Witness before; before != witness_;) {
      before = witness_;
      for (const auto& binding : before.values) {
        shrink(binding.second, [&](Term value) {
          return attempt({withValue(witness_.values, binding.first, value), witness_.choices});
        });
      }
      for (std::size_t i = witness_.choices.size(); i-- > 0;) shrinkChoice(i);
    }
    return witness_;
  }

 private:
  bool spent() const { return work_ > kMostWork; }

  bool attempt(Witness candidate) {
    if (spent()) return false;
    for (const auto& binding : candidate.values) work_ += binding.second.size();
    const bool fails = stillFails_(candidate);
    if (fails) witness_ = std::move(candidate);
    return fails;
  }

  void shrinkChoice(std::size_t position) {
    Witness fewer = witness_;
    eraseAt(fewer.choices, position);
    if (attempt(fewer)) return;
    shrink(witness_.choices[position].second, [&](Term value) {
      Witness changed = witness_;
      changed.choices[position].second = value;
      return attempt(changed);
    });
  }

  /// Returns the smallest form of `term` that `trial` accepted.
  Term shrink(Term term, const Trial& trial) {
    if (spent()) return term;
    for (bool again = true; again;) {
      const Terms smaller = smallerThan(term, theories_);
      const auto accepted = std::ranges::find_if(smaller, std::cref(trial));
      again = accepted != smaller.end();
      if (again) term = *accepted;
    }
    Terms parts(term.arguments().begin(), term.arguments().end());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      parts[i] = shrink(parts[i], [&](Term part) {
        Terms changed = parts;
        changed[i] = part;
        return trial(withParts(term, changed));
      });
    }
    return withParts(term, parts);
  }

  /// A sequence loses the parts that have become empty.
  Term withParts(Term term, const Terms& parts) {
    const Term whole = term.bank().make(term.symbol(), parts);
    const bool sequence = term.sort()->kind == SortKind::Theory && !parts.empty();
    const Term folded = sequence ? theories_.fold(whole) : Term();
    return folded ? folded : whole;
  }

  Witness witness_;
  Theories& theories_;
  const std::function<bool(const Witness&)>& stillFails_;
  std::uint64_t work_ = 0;
};

}  // namespace

Witness shrink(Witness witness, Theories& theories,
               const std::function<bool(const Witness&)>& stillFails) {
  return Shrinker(std::move(witness), theories, stillFails).run();
}

}  // namespace cinch
