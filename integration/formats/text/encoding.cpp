#include "integration/formats/text/encoding.h"

#include <fmt/format.h>
#include <unicode/ucnv.h>
#include <unicode/utf8.h>

#include <array>
#include <utility>

#include "integration/formats/text/source.h"

namespace cinch {
namespace {

constexpr std::size_t kLongestMark = 4;

/// Moves `at` past a character, or past bytes that are none, and says which it was.
bool passCharacter(std::string_view text, std::size_t& at) {
  const char* bytes = text.data();
  UChar32 code = 0;
  U8_NEXT(bytes, at, text.size(), code);
  return code >= 0;
}

}  // namespace

class Decoder::Converter {
 public:
  /// Takes the byte order mark off `start`.
  explicit Converter(std::string& start) {
    UErrorCode status = U_ZERO_ERROR;
    std::int32_t length = 0;
    const std::string head = start.substr(0, kLongestMark);
    const char* marked = ucnv_detectUnicodeSignature(
        head.data(), static_cast<std::int32_t>(head.size()), &length, &status);
    if (marked == nullptr && head.find('\0') != std::string::npos) {
      throw InputError(
          "it starts with zero bytes, so it is not UTF-8 text; UTF-16 and UTF-32 need a byte order "
          "mark");
    }
    start.erase(0, static_cast<std::size_t>(length));
    if (marked == nullptr || std::string_view(marked) == "UTF-8") return;
    encoding_ = marked;
    from_.adoptInstead(ucnv_open(marked, &status));
    to_.adoptInstead(ucnv_open("UTF-8", &status));
    ucnv_setToUCallBack(from_.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                        &status);
    require(status);
  }

  std::string convert(std::string_view bytes, bool last) {
    if (from_.isNull()) return std::string(bytes);
    // Enough for each byte to give a character, and for one that was left unfinished.
    std::string text((bytes.size() + 1) * U8_MAX_LENGTH, '\0');
    const char* source = bytes.empty() ? "" : bytes.data();
    char* target = text.data();
    UErrorCode status = U_ZERO_ERROR;
    ucnv_convertEx(to_.getAlias(), from_.getAlias(), &target, target + text.size(), &source,
                   source + bytes.size(), pivot_.data(), &pivotSource_, &pivotTarget_,
                   pivot_.data() + pivot_.size(), 0, static_cast<UBool>(last), &status);
    require(status);
    text.resize(static_cast<std::size_t>(target - text.data()));
    return text;
  }

 private:
  void require(UErrorCode status) const {
    if (U_SUCCESS(status) != 0) return;
    throw InputError(fmt::format("its byte order mark says {}, but {}", encoding_,
                                 status == U_TRUNCATED_CHAR_FOUND ? "it ends inside a character"
                                                                  : "its bytes are not that"));
  }

  std::string encoding_;
  icu::LocalUConverterPointer from_;
  icu::LocalUConverterPointer to_;
  /// ICU converts by way of UTF-16.
  std::array<UChar, 1024> pivot_{};
  UChar* pivotSource_ = pivot_.data();
  UChar* pivotTarget_ = pivot_.data();
};

Decoder::Decoder() = default;
Decoder::~Decoder() = default;

std::string Decoder::decode(std::string_view bytes, bool last) {
  if (!converter_) {
    start_ += bytes;
    if (start_.size() < kLongestMark && !last) return {};
    converter_ = std::make_unique<Converter>(start_);
    return decode(std::exchange(start_, {}), last);
  }
  std::string text = converter_->convert(bytes, last);
  std::size_t kept = 0;
  for (const char c : text) {
    if (c != '\n' || !afterReturn_) text[kept++] = c == '\r' ? '\n' : c;
    afterReturn_ = c == '\r';
  }
  text.resize(kept);
  return text;
}

void requireUtf8At(std::string_view text, std::size_t at, std::size_t offset) {
  if (std::size_t end = at; at >= text.size() || passCharacter(text, end)) return;
  throw InputError(fmt::format("the byte 0x{:02X} is not UTF-8; save the file as UTF-8",
                               static_cast<unsigned char>(text[at])),
                   offset + at);
}

void requireUtf8(std::string_view part, std::size_t offset) {
  for (std::size_t at = 0; at < part.size();) {
    if (const std::size_t start = at; !passCharacter(part, at)) requireUtf8At(part, start, offset);
  }
}

std::string asUtf8(std::string_view bytes) {
  std::string text;
  for (std::size_t at = 0; at < bytes.size();) {
    const std::size_t start = at;
    text += passCharacter(bytes, at) ? bytes.substr(start, at - start) : "\uFFFD";
  }
  return text;
}

}  // namespace cinch
