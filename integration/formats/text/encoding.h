// From bytes to text. A byte order mark names the encoding, and with none it is UTF-8.
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace cinch {

/// Gives UTF-8 with `\n` for line ends, as the bytes arrive. Input in UTF-8 is not checked, so that
/// a comment may hold any bytes; a reader calls `requireUtf8` on the rest.
class Decoder {
 public:
  Decoder();
  ~Decoder();

  /// The text that `bytes` complete. `last` says that no more will come. Throws `InputError`.
  std::string decode(std::string_view bytes, bool last);

 private:
  class Converter;

  std::string start_;
  std::unique_ptr<Converter> converter_;
  bool afterReturn_ = false;
};

/// Throws `InputError` at the first byte that is not UTF-8. `part` starts at `offset` of its text.
void requireUtf8(std::string_view part, std::size_t offset);
/// The same for the one character at `at`.
void requireUtf8At(std::string_view text, std::size_t at, std::size_t offset = 0);
/// With U+FFFD for whatever is not UTF-8, as a file's name or a comment may be.
std::string asUtf8(std::string_view bytes);

}  // namespace cinch
