// Walking terms, substituting into them and matching them. Shared subterms are visited once.
#pragma once

#include <array>
#include <utility>

#include "rewrite/assert.h"
#include "rewrite/term_bank.h"

namespace cinch {

/// A simultaneous map from variables to terms.
class Substitution {
 public:
  using Binding = std::pair<Term, Term>;

  Substitution() = default;
  Substitution(std::initializer_list<Binding> bindings) : bindings_(bindings) {}
  Substitution(std::span<const Term> variables, std::span<const Term> values);

  /// The value of `variable`, or null.
  Term find(Term variable) const {
    for (const auto& [bound, value] : bindings_) {
      if (bound == variable) return value;
    }
    return {};
  }
  /// Adds a binding for a variable that has none.
  void bind(Term variable, Term value) { bindings_.emplace_back(variable, value); }
  /// Adds those bindings of `other` whose variables are unbound here.
  void complete(const Substitution& other);
  /// Whether the two give the same value to each variable that both bind.
  bool agreesWith(const Substitution& other) const;
  /// Keeps the first `count` bindings.
  void truncate(std::size_t count) { bindings_.resize(count); }

  Term operator()(Term term) const;
  Terms operator()(std::span<const Term> terms) const;

  bool operator==(const Substitution& other) const = default;
  std::size_t size() const { return bindings_.size(); }
  bool empty() const { return bindings_.empty(); }
  auto begin() const { return bindings_.begin(); }
  auto end() const { return bindings_.end(); }

 private:
  std::vector<Binding> bindings_;
};

/// Calls `enter` on each distinct subterm, parents first and left to right. The arguments of a
/// term are entered only if it returns true.
template <class Enter>
void visit(std::span<const Term> roots, Enter&& enter) {
  TermSet seen(32);
  Terms pending(roots.rbegin(), roots.rend());
  while (!pending.empty()) {
    const Term term = pending.back();
    pending.pop_back();
    if (!seen.insert(term).second || !enter(term)) continue;
    pending.insert(pending.end(), term.arguments().rbegin(), term.arguments().rend());
  }
}

template <class Enter>
void visit(Term root, Enter&& enter) {
  visit(std::span<const Term>(&root, 1), std::forward<Enter>(enter));
}

/// The binder whose body gives `term` its meaning: its own head, or a Skolem term's quantifier.
inline const Symbol* binderOf(Term term) {
  const Symbol* symbol = term.is(Op::Skolem) ? term.symbol()->owner : term.symbol();
  return symbol->body ? symbol : nullptr;
}

/// The same as `visit`, and it goes on into the body of each binder, over that binder's variables.
template <class Enter>
void visitThroughBinders(std::span<const Term> roots, Enter&& enter) {
  SymbolSet opened;
  for (Terms bodies(roots.begin(), roots.end()); !bodies.empty();) {
    visit(std::exchange(bodies, {}), [&](Term part) {
      const Symbol* binder = binderOf(part);
      if (binder != nullptr && opened.insert(binder).second) bodies.push_back(binder->body);
      return enter(part);
    });
  }
}

/// The distinct subterms that satisfy `wanted`, parents first.
template <class Roots, class Wanted>
Terms subtermsWhere(const Roots& roots, Wanted&& wanted) {
  Terms found;
  visit(roots, [&](Term term) {
    if (wanted(term)) found.push_back(term);
    return true;
  });
  return found;
}

template <class Roots, class Wanted>
bool anySubterm(const Roots& roots, Wanted&& wanted) {
  return !subtermsWhere(roots, wanted).empty();
}

template <class Roots>
Terms subtermsWith(const Roots& roots, Op op) {
  return subtermsWhere(roots, [op](Term term) { return term.is(op); });
}

template <class Roots>
Terms subtermsOf(const Roots& roots) {
  return subtermsWhere(roots, [](Term /*term*/) { return true; });
}

/// `term` with `change` applied to each argument.
template <class Change>
Term mapArguments(Term term, Change&& change) {
  if (term.arity() == 0) return term;
  constexpr std::size_t kInline = 6;
  std::array<Term, kInline> few;
  Terms many(term.arity() > kInline ? term.arity() : 0);
  const std::span<Term> arguments(many.empty() ? few.data() : many.data(), term.arity());
  bool changed = false;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    arguments[i] = change(term[i]);
    changed = changed || arguments[i] != term[i];
  }
  return changed ? term.bank().make(term.symbol(), arguments) : term;
}

/// Replaces whole subterms, outermost first.
Term replace(Term term, TermMap<Term> replacements);
Term replace(Term term, Term from, Term to);

/// In order of first occurrence.
Terms variablesOf(Term term);
Terms variablesOf(std::span<const Term> terms);
bool occursIn(Term part, Term whole);
/// Whether each variable of `part` occurs in `whole`.
bool variablesWithin(Term part, Term whole);
std::vector<Sort> sortsOf(std::span<const Term> terms);
/// The sorts of all that `terms` speak of, inside binders too, and the sorts within those.
std::vector<Sort> sortsWithin(std::span<const Term> terms);

/// The declared and defined functions in `term`, those inside closures and quantifiers included.
Symbols functionsOf(Term term);
Symbols functionsOf(std::span<const Term> terms);

/// Extends `substitution` so that it takes `pattern` to `term`. A failure may leave extra bindings.
bool match(Term pattern, Term term, Substitution& substitution);

/// Renames the variables of `term` to standard ones, in order of occurrence.
Substitution standardRenaming(Term term);
/// `renaming` must take variables to distinct variables.
Substitution inverse(const Substitution& renaming);

}  // namespace cinch
