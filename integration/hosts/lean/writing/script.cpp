#include "integration/hosts/lean/writing/script.h"

#include <fmt/format.h>

#include <algorithm>

namespace cinch::lean {
namespace {

constexpr std::size_t kWidth = 96;

std::string patternOf(const Branch& branch) {
  return fmt::format("| {}{}{} =>", branch.tag, branch.names.empty() ? "" : " ",
                     fmt::join(branch.names, " "));
}

bool needsNames(const Branch& branch) {
  return std::ranges::any_of(branch.names, [&](const std::string& name) {
    return name != "_" && mentions(branch.proof, name);
  });
}

/// The proof that most branches have, of those that need no names.
Script usualProof(const std::vector<Branch>& branches) {
  Script usual;
  std::ptrdiff_t most = 0;
  for (const Branch& branch : branches) {
    const auto count = std::ranges::count_if(branches, [&](const Branch& other) {
      return other.proof == branch.proof && !needsNames(other);
    });
    if (count > most && (count > 1 || branches.size() == 1))
      std::tie(most, usual) = std::pair(count, branch.proof);
  }
  return usual;
}

}  // namespace

std::string withHoles(const std::string& tactic, const std::vector<Branch>& branches) {
  std::string text = tactic + (branches.empty() ? "" : " with");
  for (const Branch& branch : branches) text += "\n" + patternOf(branch) + " ?_";
  return text;
}

Script branching(const std::string& tactic, const std::vector<Branch>& branches) {
  if (branches.empty()) return {tactic};
  const Script usual = usualProof(branches);
  const auto isUsual = [&](const Branch& branch) {
    return branch.proof == usual && !needsNames(branch);
  };
  if (usual.size() == 1 && std::ranges::all_of(branches, isUsual))
    return {tactic + " <;> " + usual[0]};
  const bool tagged = !branches[0].tag.empty();
  Script script{tactic + (tagged ? " with" : "")};
  const auto add = [&](const Script& lines) {
    script.insert(script.end(), lines.begin(), lines.end());
  };
  for (const Branch& branch : branches) {
    if (tagged && (!isUsual(branch) || branches.size() == 1))
      add(headed(patternOf(branch), branch.proof));
    for (std::size_t i = 0; !tagged && i < branch.proof.size(); ++i)
      script.push_back((i == 0 ? "· " : "  ") + branch.proof[i]);
  }
  if (tagged && !usual.empty() && branches.size() > 1) add(headed("| _ =>", usual));
  return script;
}

Script headed(const std::string& head, const Script& proof) {
  if (proof.size() == 1 && head.size() + proof[0].size() < kWidth) return {head + " " + proof[0]};
  Script script{head};
  for (const std::string& line : proof) script.push_back("  " + line);
  return script;
}

std::string withList(const std::string& tactic, const std::vector<std::string>& items) {
  return items.empty() ? tactic : fmt::format("{} [{}]", tactic, fmt::join(items, ", "));
}

std::string textOf(const Script& script) {
  return fmt::format("{}", fmt::join(script, "\n"));
}

bool mentions(const Script& script, const std::string& name) {
  const std::string text = " " + textOf(script) + " ";
  const auto joins = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
  };
  for (std::size_t at = text.find(name); at != std::string::npos; at = text.find(name, at + 1)) {
    if (!joins(text[at - 1]) && !joins(text[at + name.size()])) return true;
  }
  return false;
}

}  // namespace cinch::lean
