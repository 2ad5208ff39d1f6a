#include "integration/text/source.h"

#include <boost/locale/utf.hpp>
#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <optional>
#include <system_error>

namespace cinch {
namespace {

using namespace std::string_view_literals;

/// Of a longer line, only this many bytes on each side of the caret are shown.
constexpr std::size_t kContext = 100;

bool continuesCharacter(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

std::optional<std::string> toUtf8(std::string_view bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (std::bit_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, &iconv_close);
  std::string input(bytes);
  std::string output(bytes.size() * 3, '\0');
  char* from = input.data();
  char* to = output.data();
  std::size_t unread = input.size();
  std::size_t room = output.size();
  if (iconv(converter.get(), &from, &unread, &to, &room) == static_cast<std::size_t>(-1)) {
    return std::nullopt;
  }
  output.resize(output.size() - room);
  return output;
}

/// With no mark, zero bytes give it away: every input starts with an ASCII character.
const char* wideEncodingOf(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.substr(1).starts_with("\0\0\0"sv)) {
    return "UTF-32LE";
  }
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  return nullptr;
}

std::string narrowed(std::string_view bytes) {
  const char* encoding = wideEncodingOf(bytes);
  if (encoding == nullptr) return std::string(bytes);
  if (auto text = toUtf8(bytes, encoding)) return *text;
  throw InputError(
      fmt::format("this is not text: it starts like {} but does not go on so", encoding));
}

/// The length of the UTF-8 character with which `bytes` starts, or zero if there is none.
std::size_t characterAt(std::string_view bytes) {
  namespace utf = boost::locale::utf;
  const char* end = bytes.data();
  const utf::code_point code = utf::utf_traits<char>::decode(end, bytes.data() + bytes.size());
  return utf::is_valid_codepoint(code) ? static_cast<std::size_t>(end - bytes.data()) : 0;
}

}  // namespace

Source::Source(std::string name, std::string_view bytes) : name_(std::move(name)) {
  const std::string decoded = narrowed(bytes);
  std::string_view rest = decoded;
  while (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  // Old DOS editors end a file with Ctrl-Z.
  if (rest.ends_with('\x1A')) rest.remove_suffix(1);
  text_.reserve(rest.size());
  for (std::size_t i = 0; i < rest.size(); ++i) {
    const auto byte = static_cast<unsigned char>(rest[i]);
    if (byte >= 0x80) {
      if (const std::size_t length = characterAt(rest.substr(i)); length > 0) {
        text_ += rest.substr(i, length);
        i += length - 1;
      } else {
        guesses_.push_back(text_.size());
        boost::locale::utf::utf_traits<char>::encode(byte, std::back_inserter(text_));
      }
    } else if (byte != '\r') {
      text_ += rest[i];
    } else if (!rest.substr(i + 1).starts_with('\n')) {
      text_ += '\n';
    }
  }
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
  const std::string_view line = std::string_view(text_).substr(0, offset).substr(*(next - 1));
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

  std::string line(text.substr(begin, end - begin));
  std::ranges::replace_if(
      line, [](char c) { return c != '\t' && static_cast<unsigned char>(c) < ' '; }, '?');
  std::string indent;
  for (const char c : text.substr(begin, offset - begin)) {
    if (!continuesCharacter(c)) indent += c == '\t' ? '\t' : ' ';
  }
  return fmt::format("{}:{}:{}: {}: {}\n  {}\n  {}^\n", name_, position.line, position.column,
                     label, message, line, indent);
}

}  // namespace cinch
