#include "coverset/cover_set.h"

#include <algorithm>

#include "rewrite/formula.h"
#include "rewrite/predicates.h"

namespace cinch {
namespace {

/// A larger analysis costs more than it can tell; the search splits further where it must.
constexpr int kMaxSplits = 200;

void collectCases(const CaseTree& tree, Terms& guards, std::vector<Case>& cases) {
  if (!tree.subject) cases.push_back({guards, tree.calls});
  for (std::size_t i = 0; i < tree.branches.size(); ++i) {
    guards.push_back(outcomeOf(tree.subject, i));
    collectCases(tree.branches[i], guards, cases);
    guards.pop_back();
  }
}

/// Turns questions about selectors into splits on constructors.
class CoverSetBuilder {
 public:
  CoverSetBuilder(const Definition& definition, const Component& component, Term call)
      : definition_(definition), component_(component), arguments_(definition.at(call)) {}

  CaseTree build(const DecisionTree& tree, Terms pending = {}) {
    if (tree.branches.empty() || !tree.recursive || splits_ > kMaxSplits) {
      if (tree.kind == DecisionTree::Kind::Leaf) pending.push_back(tree.term);
      return leaf(pending);
    }
    const Term test = asTester(tree.term);
    pending.push_back(tree.term);
    if (!test) return splitCondition(tree, pending);
    const Term subject = resolve(arguments_(test[0]));
    const Term shape = shapeOf(subject);
    if (shape.is(Op::Constructor)) {
      return build(tree.branches[shape.symbol() == test.symbol()->owner ? 0 : 1], pending);
    }
    return splitValue(subject, [&] { return build(tree, pending); });
  }

 private:
  Term shapeOf(Term term) const {
    const auto found = shapes_.find(term);
    return found == shapes_.end() ? term : found->second;
  }

  /// Replaces selectors on values of known shape by the fields.
  Term resolve(Term term) {
    TermMap<Term> done;
    return resolve(term, done);
  }

  Term resolve(Term term, TermMap<Term>& done) {
    if (const auto found = done.find(term); found != done.end()) return found->second;
    Term result = mapArguments(term, [&](Term part) { return resolve(part, done); });
    if (result.is(Op::Selector) && shapeOf(result[0]).symbol() == result.symbol()->owner) {
      result = shapeOf(result[0])[result.symbol()->index];
    }
    return done[term] = result;
  }

  template <class Continue>
  CaseTree splitValue(Term subject, Continue&& next) {
    ++splits_;
    CaseTree split{subject, {}, {}};
    for (const Symbol* constructor : subject.sort()->constructors) {
      shapes_[subject] = patternFor(constructor, subject);
      split.branches.push_back(next());
    }
    shapes_.erase(subject);
    return split;
  }

  CaseTree splitCondition(const DecisionTree& tree, const Terms& pending) {
    ++splits_;
    const Term condition = resolve(arguments_(tree.term));
    CaseTree split{atomOf(condition), {}, {}};
    for (const DecisionTree& branch : tree.branches) {
      split.branches.push_back(build(branch, pending));
    }
    if (condition.is(Op::Not)) std::swap(split.branches[0], split.branches[1]);
    return split;
  }

  /// A call of another member that only passes its arguments on counts as the calls it makes.
  void collectCalls(Term term, std::size_t depth, Terms& calls) {
    visit(term, [&](Term part) {
      const Definition* callee = memberOf(component_, part.symbol());
      if (callee == &definition_) {
        addNew(calls, part);
      } else if (callee != nullptr && !callee->body.is(Op::Ite) && depth < component_.size()) {
        collectCalls(callee->at(part)(callee->body), depth + 1, calls);
      }
      return part.hasCalls();
    });
  }

  CaseTree leaf(const Terms& terms) {
    Terms calls;
    for (const Term term : terms) collectCalls(term, 0, calls);
    CaseTree result;
    for (const Term call : calls) {
      const Term resolved = resolve(mapArguments(call, arguments_));
      // A type with one constructor is taken apart with no test.
      for (const Term field : subtermsWith(resolved, Op::Selector)) {
        if (field[0].is(Op::Variable) && field[0].sort()->constructors.size() == 1) {
          return splitValue(field[0], [&] { return leaf(terms); });
        }
      }
      addNew(result.calls, definition_.at(resolved));
    }
    return result;
  }

  const Definition& definition_;
  const Component& component_;
  Substitution arguments_;
  TermMap<Term> shapes_;
  int splits_ = 0;
};

}  // namespace

std::size_t CaseTree::leafCount() const {
  std::size_t count = subject ? 0 : 1;
  for (const CaseTree& branch : branches) count += branch.leafCount();
  return count;
}

Term outcomeOf(Term subject, std::size_t index) {
  CINCH_ASSERT(index < branchCount(subject));
  if (subject.sort()->isBool()) return index == 0 ? subject : negation(subject);
  if (isDerivation(subject)) return ruleCase(subject, index);
  return equal(subject, patternFor(subject.sort()->constructors[index], subject));
}

std::size_t branchCount(Term subject) {
  return subject.sort()->isBool() ? 2 : subject.sort()->constructors.size();
}

std::vector<Case> casesOf(const CaseTree& tree) {
  std::vector<Case> cases;
  Terms guards;
  collectCases(tree, guards, cases);
  std::ranges::stable_sort(cases, {}, [](const Case& row) { return !row.calls.empty(); });
  return cases;
}

Term underPatterns(Term term, const Terms& guards) {
  for (const Term guard : guards) {
    if (guard.is(Op::Equal) && guard[0].is(Op::Variable) && guard[1].is(Op::Constructor)) {
      term = Substitution{{guard[0], guard[1]}}(term);
    }
  }
  return term;
}

CaseTree coverSetOf(const Definition& definition, const DecisionTree& tree,
                    const Component& component, Term call) {
  CINCH_ASSERT(call.symbol() == definition.function);
  return CoverSetBuilder(definition, component, call).build(tree);
}

}  // namespace cinch
