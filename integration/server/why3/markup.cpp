#include "integration/server/why3/markup.h"

#include <fmt/format.h>

#include <cctype>

namespace cinch::clients::why3 {
namespace {

/// `tag` is what stands between the angle brackets.
std::string_view labelIn(std::string_view tag) {
  for (const std::string_view attribute : {" name=\"", " val=\"", " coind=\""}) {
    const std::size_t found = tag.find(attribute);
    if (found == std::string_view::npos) continue;
    const std::string_view rest = tag.substr(found + attribute.size());
    return rest.substr(0, rest.find('"'));
  }
  return "_";
}

}  // namespace

Form readMarkup(std::string_view text) {
  std::string lists;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char next = at + 1 < text.size() ? text[at + 1] : ' ';
    if (text[at] != '<' || (next != '/' && std::isalpha(static_cast<unsigned char>(next)) == 0)) {
      lists += text[at];
      continue;
    }
    const std::size_t end = text.find('>', at);
    if (end == std::string_view::npos) throw InputError("a tag is never closed");
    const std::string_view tag = text.substr(at + 1, end - at - 1);
    if (next != '/')
      lists += fmt::format("(<{}> {} ", tag.substr(0, tag.find_first_of(" /")), labelIn(tag));
    if (next == '/' || tag.ends_with('/')) lists += ')';
    at = end;
  }
  return parseSExprs(lists).at(0);
}

}  // namespace cinch::clients::why3
