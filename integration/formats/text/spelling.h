// Hints at what a misspelt word was meant to be.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace cinch {

/// The one of `names` that is most like `word`, if the difference looks like a slip.
std::optional<std::string> nearestTo(std::string_view word, const std::vector<std::string>& names);

/// The end of a message that names that one, or nothing.
std::string didYouMean(std::string_view word, const std::vector<std::string>& names);

}  // namespace cinch
