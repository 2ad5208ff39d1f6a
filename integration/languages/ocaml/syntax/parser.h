// From text to syntax. Each function throws `InputError`, also at what nests too deeply.
#pragma once

#include "integration/languages/ocaml/syntax/syntax.h"

namespace cinch::ocaml {

/// `base` is added to each offset.
std::vector<Item> parseItems(std::string_view text, std::size_t base, std::size_t maxNesting);
Call parseCall(std::string_view text, std::size_t base, std::size_t maxNesting);

}  // namespace cinch::ocaml
