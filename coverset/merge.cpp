// Merges two schemes: the cases of one are refined by those of the other.
#include <algorithm>

#include "coverset/scheme.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxMergedCases = 48;

/// Each hypothesis of one case takes over what a compatible one of the other adds.
std::vector<Substitution> mergeCalls(const std::vector<Substitution>& first,
                                     const std::vector<Substitution>& second) {
  std::vector<Substitution> merged;
  std::vector<bool> used(second.size());
  for (Substitution call : first) {
    for (std::size_t i = 0; i < second.size(); ++i) {
      const bool shares = std::ranges::any_of(
          call, [&](const auto& binding) { return bool(second[i].find(binding.first)); });
      if (!shares || !call.agreesWith(second[i])) continue;
      call.complete(second[i]);
      used[i] = true;
    }
    addNew(merged, call);
  }
  for (std::size_t i = 0; i < second.size(); ++i) {
    if (!used[i]) addNew(merged, second[i]);
  }
  return merged;
}

/// `second` where the splits of `path` have been made, with the hypotheses of `leaf` merged in.
CaseTree refine(const CaseTree& leaf, const CaseTree& second, const TermMap<std::size_t>& path) {
  if (!second.subject) return {{}, {}, mergeCalls(leaf.calls, second.calls)};
  if (const auto taken = path.find(second.subject); taken != path.end()) {
    CINCH_ASSERT(taken->second < second.branches.size());
    return refine(leaf, second.branches[taken->second], path);
  }
  // A base case needs no finer analysis.
  if (leaf.calls.empty()) return leaf;
  CaseTree split{second.subject, {}, {}};
  for (const CaseTree& branch : second.branches) {
    split.branches.push_back(refine(leaf, branch, path));
  }
  return split;
}

CaseTree graft(const CaseTree& first, const CaseTree& second, TermMap<std::size_t>& path) {
  if (!first.subject) return refine(first, second, path);
  CaseTree split{first.subject, {}, {}};
  for (std::size_t i = 0; i < first.branches.size(); ++i) {
    path[first.subject] = i;
    split.branches.push_back(graft(first.branches[i], second, path));
  }
  path.erase(first.subject);
  return split;
}

}  // namespace

std::optional<Scheme> merge(const Scheme& first, const Scheme& second) {
  const auto shared = [&](Term variable) { return holds(first.variables, variable); };
  if (std::ranges::none_of(second.variables, shared)) return std::nullopt;
  Scheme merged = first;
  TermMap<std::size_t> path;
  merged.cases = graft(first.cases, second.cases, path);
  if (merged.cases.leafCount() > kMaxMergedCases) return std::nullopt;
  // Where the first measure stays, the second may fall.
  for (const Term part : first.order.path ? Terms() : second.order.measure) {
    addNew(merged.order.measure, part);
  }
  for (const Term variable : second.variables) addNew(merged.variables, variable);
  for (const Term call : second.calls) addNew(merged.calls, call);
  return merged;
}

}  // namespace cinch
