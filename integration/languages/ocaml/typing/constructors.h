// What expressions and patterns have in common.
#pragma once

#include <fmt/format.h>

#include "integration/formats/text/source.h"
#include "integration/languages/ocaml/typing/typer.h"

namespace cinch::ocaml {

template <class Tree>
std::pair<std::size_t, std::vector<Ty*>> Typer::constructorIn(Tree& tree, Ty* expected) {
  constexpr bool kInPattern = std::is_same_v<Tree, Pattern>;
  const Entry entry = memberFor(Space::Constructor, tree.name, expected);
  Ty* own = freshInstanceOf(*entry.declaration);
  std::vector<Ty*> fields = typesOf(own, entry.position);
  if (fields.size() > 1 && !tree.parts.empty() && tree.parts[0].is(Tree::Form::Tuple)) {
    tree.parts = std::exchange(tree.parts[0].parts, {});
  }
  if constexpr (kInPattern) {
    if (tree.parts.size() == 1 && tree.parts[0].is(Pattern::Form::Any))
      tree.parts.resize(fields.size());
  }
  if (tree.parts.size() != fields.size()) {
    throw InputError(
        fmt::format("the constructor {} expects {} argument(s), but is applied here to {}",
                    tree.name.text(), fields.size(), tree.parts.size()),
        tree.offset);
  }
  require(own, expected, tree.offset, kInPattern);
  return {entry.position, std::move(fields)};
}

}  // namespace cinch::ocaml
