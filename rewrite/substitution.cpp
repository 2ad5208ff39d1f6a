#include "rewrite/substitution.h"

#include <algorithm>

namespace cinch {
namespace {

/// Below this size, walking a term as a tree is quicker than remembering what was seen.
constexpr std::uint32_t kSmallTerm = 96;

Term substituteTree(Term term, const Substitution& substitution) {
  if (term.isGround()) return term;
  if (term.is(Op::Variable)) {
    const Term value = substitution.find(term);
    return value ? value : term;
  }
  return mapArguments(term, [&](Term argument) { return substituteTree(argument, substitution); });
}

Term replaceShared(Term term, TermMap<Term>& done) {
  if (const auto found = done.find(term); found != done.end()) return found->second;
  if (term.arity() == 0) return term;
  const Term result = mapArguments(term, [&](Term part) { return replaceShared(part, done); });
  return done[term] = result;
}

void collectVariables(Term term, Terms& variables) {
  if (term.isGround()) return;
  if (term.is(Op::Variable)) addNew(variables, term);
  for (const Term argument : term.arguments()) collectVariables(argument, variables);
}

}  // namespace

Substitution::Substitution(std::span<const Term> variables, std::span<const Term> values) {
  bindings_.reserve(variables.size());
  for (std::size_t i = 0; i < variables.size(); ++i) bind(variables[i], values[i]);
}

void Substitution::complete(const Substitution& other) {
  for (const auto& [variable, value] : other) {
    if (!find(variable)) bind(variable, value);
  }
}

bool Substitution::agreesWith(const Substitution& other) const {
  return std::ranges::all_of(bindings_, [&](const Binding& binding) {
    const Term value = other.find(binding.first);
    return !value || value == binding.second;
  });
}

Term Substitution::operator()(Term term) const {
  if (empty()) return term;
  if (term.size() <= kSmallTerm) return substituteTree(term, *this);
  return replace(term, TermMap<Term>(begin(), end()));
}

Terms Substitution::operator()(std::span<const Term> terms) const {
  Terms results;
  results.reserve(terms.size());
  for (const Term term : terms) results.push_back((*this)(term));
  return results;
}

Term replace(Term term, TermMap<Term> replacements) {
  return replaceShared(term, replacements);
}

Term replace(Term term, Term from, Term to) {
  return replace(term, TermMap<Term>{{from, to}});
}

Terms variablesOf(Term term) {
  if (term.size() > kSmallTerm) return variablesOf(std::span(&term, 1));
  Terms variables;
  collectVariables(term, variables);
  return variables;
}

Terms variablesOf(std::span<const Term> terms) {
  return subtermsWhere(terms, [](Term term) { return term.is(Op::Variable); });
}

bool occursIn(Term part, Term whole) {
  if (part == whole) return true;
  if (whole < part || whole.depth() <= part.depth()) return false;
  if (whole.size() <= kSmallTerm) {
    return std::ranges::any_of(whole.arguments(), [&](Term term) { return occursIn(part, term); });
  }
  bool found = false;
  visit(whole, [&](Term term) {
    found = found || term == part;
    return !found && part < term;
  });
  return found;
}

bool variablesWithin(Term part, Term whole) {
  return std::ranges::all_of(variablesOf(part), [&](Term term) { return occursIn(term, whole); });
}

std::vector<Sort> sortsOf(std::span<const Term> terms) {
  std::vector<Sort> sorts;
  for (const Term term : terms) sorts.push_back(term.sort());
  return sorts;
}

Symbols functionsOf(Term term) {
  return functionsOf(std::span(&term, 1));
}

Symbols functionsOf(std::span<const Term> terms) {
  Symbols functions;
  SymbolSet seen;
  visitThroughBinders(terms, [&](Term part) {
    if (part.is(Op::Function) && seen.insert(part.symbol()).second)
      functions.push_back(part.symbol());
    return !part.isValue();
  });
  return functions;
}

std::vector<Sort> sortsWithin(std::span<const Term> terms) {
  std::vector<Sort> sorts;
  tsl::robin_set<Sort, StableHash> seen;
  const auto add = [&](Sort sort) {
    if (seen.insert(sort).second) sorts.push_back(sort);
  };
  visitThroughBinders(terms, [&](Term part) {
    add(part.sort());
    for (const Term variable : part.symbol()->bound) add(variable.sort());
    return true;
  });
  for (std::size_t i = 0; i < sorts.size(); ++i) {
    const Sort sort = sorts[i];
    std::ranges::for_each(sort->arguments, add);
    for (const Symbol* constructor : sort->constructors)
      std::ranges::for_each(constructor->domain, add);
  }
  return sorts;
}

bool match(Term pattern, Term term, Substitution& substitution) {
  if (pattern.is(Op::Variable)) {
    if (const Term value = substitution.find(pattern)) return value == term;
    if (pattern.sort() != term.sort()) return false;
    substitution.bind(pattern, term);
    return true;
  }
  if (pattern.isGround()) return pattern == term;
  if (pattern.symbol() != term.symbol() || pattern.arity() != term.arity()) return false;
  for (std::size_t i = 0; i < pattern.arity(); ++i) {
    if (!match(pattern[i], term[i], substitution)) return false;
  }
  return true;
}

Substitution standardRenaming(Term term) {
  Substitution renaming;
  tsl::robin_map<Sort, std::size_t, StableHash> used;
  for (const Term variable : variablesOf(term)) {
    renaming.bind(variable, term.bank().standardVariable(variable.sort(), used[variable.sort()]++));
  }
  return renaming;
}

Substitution inverse(const Substitution& renaming) {
  Substitution result;
  for (const auto& [from, to] : renaming) result.bind(to, from);
  return result;
}

}  // namespace cinch
