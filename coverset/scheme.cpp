#include "coverset/scheme.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxCalls = 40;

// What a scheme's score is made of. A call that unfolds counts for it. A call that would be left
// with a constructor in an argument that it does not recurse on counts against it.
constexpr double kFlawPenalty = 1.25;
constexpr double kOwnRecursionBonus = 1.5;
constexpr double kFallbackPenalty = 0.5;
constexpr double kCasePenalty = 0.01;
/// Other things being equal, a merged scheme is worth its extra cases.
constexpr double kMergedCallBonus = 0.025;

/// Splits `subject`, with a hypothesis for each part of the sort of `variable`. With `through`, it
/// also splits a part of another sort of the family, as the list of a rose tree has its trees.
CaseTree structuralCases(Term variable, Term subject, const std::vector<Substitution>& outer,
                         bool through) {
  CaseTree tree{subject, {}, {}};
  for (const Symbol* constructor : subject.sort()->constructors) {
    CaseTree leaf{{}, {}, outer};
    Term relative;
    for (const Term field : patternFor(constructor, subject).arguments()) {
      if (field.sort() == variable.sort()) {
        leaf.calls.push_back({{variable, field}});
      } else if (through && !relative && variable.sort()->inFamily(field.sort())) {
        relative = field;
      }
    }
    tree.branches.push_back(relative ? structuralCases(variable, relative, leaf.calls, false)
                                     : std::move(leaf));
  }
  return tree;
}

Scheme structuralScheme(Term variable, bool through) {
  return {Scheme::Kind::Structural,
          structuralCases(variable, variable, {}, through),
          {{magnitude(variable)}, {}},
          {variable},
          {}};
}

/// Whether the function looks at the constructor of its parameter at `position`, or counts on it.
bool inspects(const Recursion& recursion, std::size_t position) {
  const Term parameter = recursion.definition->parameters[position];
  const auto mentions = [&](Term part) { return occursIn(parameter, part); };
  return std::ranges::any_of(recursion.order.measure, mentions) ||
         tests(recursion.tree, parameter) || parameter.sort()->constructors.size() == 1;
}

/// Whether some hypothesis is about a value that no case split would lead to.
bool goesBeyondStructure(const Scheme& scheme) {
  if (scheme.order.path) return true;
  for (const Case& row : casesOf(scheme.cases)) {
    for (const Substitution& call : row.calls) {
      for (const Term variable : scheme.variables) {
        if (call(variable).hasCalls() && variable.sort()->isDatatype()) return true;
      }
    }
  }
  return false;
}

double scoreOf(const Scheme& scheme, const Terms& calls, const RecursionLookup& recursionOf) {
  double score = -kCasePenalty * static_cast<double>(scheme.cases.leafCount());
  for (const Term call : calls) {
    const Recursion& recursion = *recursionOf(call.symbol());
    bool unfolds = false;
    bool flawed = false;
    for (std::size_t i = 0; i < call.arity(); ++i) {
      const bool involved = std::ranges::any_of(scheme.variables, [&](Term variable) {
        return call[i] == variable || (!call[i].hasCalls() && occursIn(variable, call[i]));
      });
      if (involved) (inspects(recursion, i) ? unfolds : flawed) = true;
    }
    score += (unfolds ? 1 : 0) - (flawed ? kFlawPenalty : 0);
  }
  if (scheme.kind != Scheme::Kind::CoverSet) return score - kFallbackPenalty;
  score += kMergedCallBonus * static_cast<double>(scheme.calls.size());
  return score + (goesBeyondStructure(scheme) ? kOwnRecursionBonus : 0);
}

void addScheme(std::vector<Scheme>& schemes, Scheme scheme) {
  for (Scheme& earlier : schemes) {
    if (earlier.cases != scheme.cases || earlier.order != scheme.order) continue;
    for (const Term call : scheme.calls) addNew(earlier.calls, call);
    return;
  }
  schemes.push_back(std::move(scheme));
}

}  // namespace

std::vector<Scheme> schemesFor(Term goal, const RecursionLookup& recursionOf) {
  Terms calls = subtermsWhere(goal, [&](Term term) {
    return term.is(Op::Function) && !term.isGround() && recursionOf(term.symbol()) != nullptr;
  });
  if (calls.size() > kMaxCalls) calls.erase(calls.begin(), calls.end() - kMaxCalls);

  std::vector<Scheme> single;
  for (const Term call : calls) {
    if (auto scheme = schemeFromCall(goal, call, *recursionOf(call.symbol()))) {
      addScheme(single, std::move(*scheme));
    }
  }
  std::vector<Scheme> schemes;
  for (Scheme scheme : single) {
    for (const Scheme& other : single) {
      if (auto merged = merge(scheme, other)) scheme = std::move(*merged);
    }
    addScheme(schemes, std::move(scheme));
  }
  for (Scheme& scheme : single) addScheme(schemes, std::move(scheme));
  for (const Term variable : variablesOf(goal)) {
    if (variable.sort()->recursive) addScheme(schemes, structuralScheme(variable, false));
    if (variable.sort()->family.size() > 1) addScheme(schemes, structuralScheme(variable, true));
  }
  for (Scheme& scheme : schemes) scheme.score = scoreOf(scheme, calls, recursionOf);
  append(schemes, derivationSchemesFor(goal));
  std::ranges::stable_sort(schemes, std::greater(), &Scheme::score);
  return schemes;
}

Subgoal subgoalOf(Term goal, const Case& row) {
  Subgoal subgoal{{}, {}, underPatterns(goal, row.guards)};
  for (const Term guard : row.guards) {
    const Term written = underPatterns(guard, row.guards);
    if (!written.is(Op::Equal) || written[0] != written[1]) subgoal.conditions.push_back(written);
  }
  for (const Substitution& call : row.calls) {
    subgoal.hypotheses.push_back(underPatterns(call(goal), row.guards));
  }
  return subgoal;
}

}  // namespace cinch
