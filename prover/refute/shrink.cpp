#include "prover/refute/shrink.h"

namespace cinch {
namespace {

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

/// Returns the smallest form of `term` that `trial` accepted.
Term shrinkTerm(Term term, Theories& theories, const Trial& trial) {
  for (bool again = true; again;) {
    again = false;
    for (const Term smaller : smallerThan(term, theories)) {
      if (again || !trial(smaller)) continue;
      term = smaller;
      again = true;
    }
  }
  Terms parts(term.arguments().begin(), term.arguments().end());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    parts[i] = shrinkTerm(parts[i], theories, [&](Term part) {
      Terms changed = parts;
      changed[i] = part;
      return trial(term.bank().make(term.symbol(), changed));
    });
  }
  return term.bank().make(term.symbol(), parts);
}

Substitution withValue(const Substitution& values, Term variable, Term value) {
  Substitution changed;
  for (const auto& binding : values) {
    changed.bind(binding.first, binding.first == variable ? value : binding.second);
  }
  return changed;
}

}  // namespace

Witness shrink(Witness witness, Theories& theories,
               const std::function<bool(const Witness&)>& stillFails) {
  const auto attempt = [&](Witness candidate) {
    const bool fails = stillFails(candidate);
    if (fails) witness = std::move(candidate);
    return fails;
  };
  for (Witness before; before != witness;) {
    before = witness;
    for (const auto& binding : before.values) {
      shrinkTerm(binding.second, theories, [&](Term value) {
        return attempt({withValue(witness.values, binding.first, value), witness.choices});
      });
    }
    for (std::size_t i = witness.choices.size(); i-- > 0;) {
      Witness fewer = witness;
      fewer.choices.erase(fewer.choices.begin() + static_cast<std::ptrdiff_t>(i));
      if (attempt(fewer)) continue;
      shrinkTerm(witness.choices[i].second, theories, [&](Term value) {
        Witness changed = witness;
        changed.choices[i].second = value;
        return attempt(changed);
      });
    }
  }
  return witness;
}

}  // namespace cinch
