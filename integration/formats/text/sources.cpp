#include "integration/formats/text/sources.h"

#include <algorithm>

namespace cinch {

/// The end of a file has an offset too.
std::size_t Sources::end() const {
  return files_.empty() ? 0 : files_.back().base + files_.back().source.text().size() + 1;
}

const Sources::File& Sources::add(Source source) {
  return files_.emplace_back(File{std::move(source), end()});
}

const Sources::File& Sources::fileAt(std::size_t offset) const {
  return *std::prev(std::ranges::upper_bound(files_, offset, {}, &File::base));
}

Sources::Location Sources::locate(std::size_t offset) const {
  const auto& [source, base] = fileAt(offset);
  const Position position = source.positionOf(std::min(offset - base, source.text().size()));
  return {source.name(), position.line, position.column};
}

std::string Sources::diagnostic(std::size_t offset, std::string_view label,
                                std::string_view message) const {
  if (offset >= end()) return Source(name_, "").diagnostic(InputError::kNowhere, label, message);
  const auto& [source, base] = fileAt(offset);
  return source.diagnostic(offset - base, label, message);
}

}  // namespace cinch
