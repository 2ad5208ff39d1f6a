// What to ask the compiler, for some files or for a project that dune builds.
#pragma once

#include <set>

#include "integration/formats/text/sources.h"
#include "integration/languages/ocaml/compiler/exporter.h"

namespace cinch::ocaml {

/// Units that can be linked together.
struct Bundle {
  enum class Role : std::uint8_t {
    /// One program, which may or may not have a `main`.
    Files,
    /// The outside calls what they export.
    Libraries,
    /// Each unit that no other needs is a program of its own, which only runs.
    Executables,
  };

  Role role = Role::Files;
  Request request;
  /// Those with compiled interfaces.
  std::vector<std::string> folders;
  /// The names of the units that are asked for. The others are only needed by them.
  std::set<std::string> wanted;
  /// Where a file that the compiler names may be, by preference.
  std::vector<std::filesystem::path> roots;
  /// How the first of those is written in a diagnostic.
  std::filesystem::path shownRoot;
};

/// For the files in `sources`, to which it adds the interfaces that lie beside them.
Bundle bundleOf(Sources& sources);
/// For a folder in a dune project, which it has dune compile; or else for the files in the folder.
/// Throws `InputError`.
std::vector<Bundle> bundlesIn(const std::filesystem::path& folder, Sources& sources);

/// Turns the compiler's offsets in one file into those of `Sources`.
struct Offsets {
  std::size_t base = 0;
  std::size_t size = SIZE_MAX;
  /// The bytes that the compiler has seen, and that the text lacks.
  std::vector<std::size_t> dropped;

  std::size_t of(std::size_t offset) const;
};

/// It adds the file to `sources`, unless that has it.
Offsets offsetsIn(const std::string& file, const Bundle& bundle, Sources& sources);

}  // namespace cinch::ocaml
