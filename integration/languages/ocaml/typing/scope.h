// What each name means. A later entry hides an earlier one until it is taken back.
#pragma once

#include <memory>
#include <unordered_map>

#include "integration/languages/ocaml/typing/types.h"

namespace cinch::ocaml {

enum class Space : std::uint8_t { Value, Constructor, Field, Type, Module };

struct Entry;
using Entries = std::vector<Entry>;

/// With nothing set, it only hides.
struct Entry {
  Space space;
  std::string name;
  const Binder* binder = nullptr;
  const Declaration* declaration = nullptr;
  /// Of a constructor or a field in its declaration.
  std::size_t position = 0;
  std::shared_ptr<const Entries> module;
};

class Scope {
 public:
  std::size_t mark() const { return entries_.size(); }
  void add(Entry entry);
  /// Takes back what was added since `mark`, and returns it in order.
  Entries rewind(std::size_t mark);
  /// Makes the members of a module visible, and returns them.
  const Entries& open(const Name& module);

  /// The latest first. Throws `InputError` if a module of the name is unbound.
  Entries candidatesFor(Space space, const Name& name) const;
  /// Throws `InputError`, with a hint if another name is much like it.
  Entry find(Space space, const Name& name) const;

 private:
  const Entries& membersOf(const Name& name) const;

  Entries entries_;
  std::unordered_map<std::string, std::vector<std::size_t>> positions_;
};

}  // namespace cinch::ocaml
