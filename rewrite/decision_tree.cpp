#include "rewrite/decision_tree.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

/// Lifting conditions out of a body can be exponential. The rest of a larger tree is not split.
constexpr int kMaxNodes = 3000;
/// A larger body with no recursion is left whole: it is generated code, and Z3 splits it better.
constexpr std::uint32_t kLargestPlainBody = 5000;

bool isConnective(Term term) {
  return term.isAny(Op::Not, Op::And, Op::Or);
}

/// `term` where `atom` has the given truth value, with connectives folded.
Term assuming(Term term, TermMap<Term>& done) {
  if (const auto found = done.find(term); found != done.end()) return found->second;
  const Term mapped = mapArguments(term, [&](Term part) { return assuming(part, done); });
  const Terms parts(mapped.arguments().begin(), mapped.arguments().end());
  Term result = mapped;
  if (mapped.is(Op::Not)) result = negation(parts[0]);
  if (mapped.is(Op::And)) result = conjunction(term.bank(), parts);
  if (mapped.is(Op::Or)) result = disjunction(term.bank(), parts);
  if (mapped.is(Op::Ite)) result = ite(parts[0], parts[1], parts[2]);
  return done[term] = result;
}

Term assuming(Term term, Term atom, bool value) {
  TermMap<Term> done{{atom, term.bank().truth(value)}};
  return assuming(term, done);
}

Terms atomsOf(Term formula) {
  Terms atoms;
  visit(formula, [&](Term part) {
    if (!isConnective(part) && !part.isValue()) atoms.push_back(part);
    return isConnective(part);
  });
  return atoms;
}

class TreeBuilder {
 public:
  TreeBuilder(const Definition& definition, const Component& component, bool structural)
      : definition_(definition), recurses_(component), structural_(structural) {}

  DecisionTree build(Term body) {
    using Kind = DecisionTree::Kind;
    if (definition_.leavesOpen(body)) return {Kind::Open, body, false, {}};
    const bool recursive = recurses_(body);
    if (++nodes_ > kMaxNodes || (!recursive && body.size() > kLargestPlainBody)) {
      return {recursive ? Kind::Open : Kind::Leaf, body, recursive, {}};
    }
    const Term atom = nextAtom(body);
    if (!atom) return {Kind::Leaf, body, recursive, {}};
    DecisionTree tree{Kind::Choice, atom, false, {}};
    tree.branches.push_back(build(assuming(body, atom, true)));
    tree.branches.push_back(build(assuming(body, atom, false)));
    tree.recursive = recurses_(atom) || tree.branches[0].recursive || tree.branches[1].recursive;
    if (asTester(atom) || (tree.recursive && !structural_)) tree.kind = Kind::Question;
    return tree;
  }

 private:
  /// An atom of `condition` that unfolding has to wait for, if it guards a recursive call.
  Term essentialAtom(Term condition) {
    for (const Term atom : atomsOf(condition)) {
      if (!recurses_(atom) && (!structural_ || asTester(atom))) return atom;
    }
    return {};
  }

  /// The first essential atom that guards a recursive call anywhere in `body`.
  Term innerGuard(Term body) {
    Term found;
    visit(body, [&](Term part) {
      if (found || !recurses_(part)) return false;
      if (part.is(Op::Ite)) found = essentialAtom(part[0]);
      if (part.isAny(Op::And, Op::Or)) found = essentialAtom(part);
      return !found;
    });
    return found;
  }

  Term nextAtom(Term body) {
    if (!body.is(Op::Ite)) return innerGuard(body);
    if (const Term guard = recurses_(body[0]) ? innerGuard(body[0]) : Term()) return guard;
    const Terms atoms = atomsOf(body[0]);
    if (atoms.empty()) return {};
    const bool whole = std::ranges::none_of(atoms, [](Term a) { return bool(asTester(a)); }) &&
                       (structural_ || !recurses_(body));
    return whole ? atomOf(body[0]) : atoms.front();
  }

  const Definition& definition_;
  RecursionTest recurses_;
  bool structural_;
  int nodes_ = 0;
};

}  // namespace

Term asTester(Term atom) {
  if (atom.is(Op::Tester)) return atom;
  if (!atom.is(Op::Equal)) return {};
  for (const std::size_t side : {0U, 1U}) {
    if (atom[side].is(Op::Constructor) && atom[side].arity() == 0) {
      return isBuiltBy(atom[side].symbol(), atom[1 - side]);
    }
  }
  return {};
}

bool tests(const DecisionTree& tree, Term parameter) {
  const Term test = tree.branches.empty() ? Term() : asTester(tree.term);
  return (test && test[0] == parameter) ||
         std::ranges::any_of(tree.branches,
                             [&](const auto& branch) { return tests(branch, parameter); });
}

DecisionTree decisionTreeOf(const Definition& definition, const Component& component,
                            bool structural, Term domain) {
  DecisionTree tree = TreeBuilder(definition, component, structural).build(definition.body);
  if (domain.is(Op::True)) return tree;
  DecisionTree guarded{DecisionTree::Kind::Question, domain, tree.recursive, {}};
  guarded.branches.push_back(std::move(tree));
  guarded.branches.push_back({DecisionTree::Kind::Open, definition.head(), false, {}});
  return guarded;
}

}  // namespace cinch
