#include "integration/languages/ocaml/typing/scope.h"

#include <fmt/format.h>

#include <array>
#include <ranges>

#include "integration/formats/text/source.h"
#include "integration/formats/text/spelling.h"

namespace cinch::ocaml {

void Scope::add(Entry entry) {
  positions_[entry.name].push_back(entries_.size());
  entries_.push_back(std::move(entry));
}

Entries Scope::rewind(std::size_t mark) {
  Entries taken(entries_.begin() + static_cast<std::ptrdiff_t>(mark), entries_.end());
  for (; entries_.size() > mark; entries_.pop_back()) positions_[entries_.back().name].pop_back();
  return taken;
}

const Entries& Scope::open(const Name& module) {
  const Entries& members = *find(Space::Module, module).module;
  for (const Entry& member : members) add(member);
  return members;
}

/// Of the module that `name` is qualified by.
const Entries& Scope::membersOf(const Name& name) const {
  const auto& modules = name.modules;
  return *find(Space::Module, {modules.back(), {modules.begin(), modules.end() - 1}, name.offset})
              .module;
}

Entries Scope::candidatesFor(Space space, const Name& name) const {
  Entries found;
  const auto consider = [&](const Entry& entry) {
    if (entry.space == space && entry.name == name.last) found.push_back(entry);
    return space != Space::Field && !found.empty();
  };
  if (!name.modules.empty()) {
    std::ranges::any_of(membersOf(name) | std::views::reverse, consider);
  } else if (const auto known = positions_.find(name.last); known != positions_.end()) {
    std::ranges::any_of(known->second | std::views::reverse,
                        [&](std::size_t i) { return consider(entries_[i]); });
  }
  return found;
}

Entry Scope::find(Space space, const Name& name) const {
  const Entries found = candidatesFor(space, name);
  if (!found.empty() && (space != Space::Module || found[0].module)) return found[0];
  constexpr std::array kNouns{"value", "constructor", "record field", "type constructor", "module"};
  std::string message =
      fmt::format("unbound {} {}", kNouns.at(static_cast<std::size_t>(space)), name.text());
  std::vector<std::string> names;
  for (const Entry& entry : name.modules.empty() ? entries_ : membersOf(name)) {
    if (entry.space == space && entry.name != name.last) names.push_back(entry.name);
  }
  if (const std::optional<std::string> near = nearestTo(name.last, names))
    message += "; did you mean " + *near + "?";
  if (space == Space::Module || !name.modules.empty())
    message += " (Cinch knows only a part of the standard library)";
  throw InputError(message, name.offset);
}

}  // namespace cinch::ocaml
