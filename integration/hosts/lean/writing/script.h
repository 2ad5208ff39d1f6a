// Tactic scripts as lines of text, laid out as people write them.
#pragma once

#include <string>
#include <vector>

namespace cinch::lean {

using Script = std::vector<std::string>;

/// One of the goals that a tactic leaves, and its proof.
struct Branch {
  /// The constructor or the rule. Empty for a goal that gets a bullet.
  std::string tag;
  /// What it calls the new variables and hypotheses.
  std::vector<std::string> names;
  Script proof;
};

/// `tactic with | tag names => ?_ ...`, which leaves those goals in order.
std::string withHoles(const std::string& tactic, const std::vector<Branch>& branches);
/// `tactic` and the proofs of its goals. Those that agree are written once.
Script branching(const std::string& tactic, const std::vector<Branch>& branches);
/// `head proof`, on one line if the proof is short.
Script headed(const std::string& head, const Script& proof);

/// `tactic [a, b]`, or just `tactic`.
std::string withList(const std::string& tactic, const std::vector<std::string>& items);
std::string textOf(const Script& script);
/// Whether `name` stands in `script` as a word.
bool mentions(const Script& script, const std::string& name);

}  // namespace cinch::lean
