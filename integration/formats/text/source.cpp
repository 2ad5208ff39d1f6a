#include "integration/formats/text/source.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "integration/formats/text/encoding.h"

namespace cinch {
namespace {

/// Of a longer line, only this many bytes on each side of the caret are shown.
constexpr std::size_t kContext = 100;

bool continuesCharacter(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

}  // namespace

Source::Source(std::string name, std::string_view bytes)
    : name_(std::move(name)), text_(Decoder().decode(bytes, true)) {
  for (std::size_t end = 0; (end = text_.find('\n', end)) != std::string::npos;) {
    lineStarts_.push_back(++end);
  }
}

Source Source::load(const std::string& path) {
  const auto failure = [] {
    return InputError("cannot read it: " + std::generic_category().message(errno));
  };
  const auto close = [](std::FILE* file) { return file == stdin ? 0 : std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close);
  if (!file) throw failure();
  std::string bytes;
  std::array<char, 1 << 16> buffer{};
  while (std::feof(file.get()) == 0) {
    bytes.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file.get()));
    if (std::ferror(file.get()) != 0) throw failure();
    if (bytes.size() > kMaxInputBytes) {
      throw InputError(fmt::format("it is larger than the limit of {} MB", kMaxInputBytes >> 20));
    }
  }
  return {path == "-" ? "<stdin>" : path, bytes};
}

Position Source::positionOf(std::size_t offset) const {
  const auto next = std::ranges::upper_bound(lineStarts_, offset);
  const std::string line = asUtf8(std::string_view(text_).substr(0, offset).substr(*(next - 1)));
  return {
      static_cast<std::size_t>(next - lineStarts_.begin()),
      line.size() - static_cast<std::size_t>(std::ranges::count_if(line, continuesCharacter)) + 1};
}

std::string Source::diagnostic(std::size_t offset, std::string_view label,
                               std::string_view message) const {
  if (offset > text_.size()) return fmt::format("{}: {}: {}\n", name_, label, message);
  const Position position = positionOf(offset);
  const std::string_view text = text_;
  std::size_t begin = text.substr(0, offset).rfind('\n') + 1;
  std::size_t end = std::min(text.find('\n', offset), text.size());
  if (offset - begin > kContext) begin = offset - kContext;
  end = std::min(end, offset + kContext);
  while (begin < offset && continuesCharacter(text[begin])) ++begin;
  while (end < text.size() && continuesCharacter(text[end])) ++end;

  std::string line = asUtf8(text.substr(begin, end - begin));
  std::ranges::replace_if(
      line, [](char c) { return c != '\t' && static_cast<unsigned char>(c) < ' '; }, '?');
  std::string indent;
  for (const char c : asUtf8(text.substr(begin, offset - begin))) {
    if (!continuesCharacter(c)) indent += c == '\t' ? '\t' : ' ';
  }
  return fmt::format("{}:{}:{}: {}: {}\n  {}\n  {}^\n", name_, position.line, position.column,
                     label, message, line, indent);
}

}  // namespace cinch
