// Z3 prints scripts that no solver reads, not even Z3. This mends their text.
#pragma once

#include <string>
#include <string_view>

namespace cinch {

/// `printed` is Z3's text for a query of `Encoding`, whose names need no quotes.
std::string inStandardForm(std::string_view printed);

}  // namespace cinch
