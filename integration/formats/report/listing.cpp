#include "integration/formats/report/listing.h"

#include <fmt/format.h>

#include "integration/formats/report/graph.h"

namespace cinch {
namespace {

/// Of the word that `text` starts with, or else of its first sign.
std::size_t lengthOfToken(std::string_view text) {
  const auto isInWord = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '.' || c > '~';
  };
  const auto length =
      static_cast<std::size_t>(std::ranges::find_if_not(text, isInWord) - text.begin());
  return std::min(std::max<std::size_t>(length, 1), text.size());
}

}  // namespace

std::string listingOf(const Source& source, const std::vector<Mark>& marks) {
  const std::string_view text = source.text();
  const auto piece = [&](std::size_t from, std::size_t to) {
    return escaped(std::string(text.substr(from, to - from)));
  };
  std::string html = "<section><h2>" + escaped(source.name()) + R"(</h2><pre class="listing">)";
  auto next = marks.begin();
  for (std::size_t at = 0, number = 1; at < text.size(); ++at, ++number) {
    const std::size_t end = std::min(text.find('\n', at), text.size());
    html += fmt::format(R"(<span class="soft">{:>5}  </span>)", number);
    std::string notes;
    for (; next != marks.end() && next->offset <= end; ++next) {
      const std::string link =
          fmt::format(R"(href="#goal{}" class="{}")", next->report + 1, nameOf(next->verdict));
      notes += fmt::format("<a {} role=\"note\">{}</a>", link, escaped(next->note));
      if (next->offset < at) continue;
      const std::size_t after =
          next->offset + lengthOfToken(text.substr(next->offset, end - next->offset));
      html +=
          fmt::format("{}<a {}>{}</a>", piece(at, next->offset), link, piece(next->offset, after));
      at = after;
    }
    html += piece(at, end) + "\n" + notes;
    at = end;
  }
  return html + "</pre></section>\n";
}

}  // namespace cinch
