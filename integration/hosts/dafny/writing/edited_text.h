// A file with additions, in its own indentation and line ends. Nothing but white space is taken
// out.
#pragma once

#include "integration/hosts/dafny/writing/lines.h"

namespace cinch::dafny {

class EditedText {
 public:
  /// `original` is the bytes of the file, in UTF-8.
  EditedText(std::string original, const std::vector<Addition>& additions);

  const std::string& text() const { return text_; }
  /// What was added on a line of the new text. Lines count from 1.
  std::vector<const Line*> addedOn(std::size_t line) const;
  /// The line of the original that it comes from, or that it was put into.
  std::size_t originOf(std::size_t line) const;

  /// The original's text there, on one line.
  std::string quote(Span span) const;

 private:
  struct Piece {
    std::size_t from;
    std::size_t to;
    std::string text;
    const Line* line = nullptr;
  };

  std::size_t offsetOf(Position position) const;
  std::size_t lineStart(std::size_t offset) const;
  std::string indentAt(std::size_t offset) const;
  bool startsItsLine(std::size_t offset) const;
  void plan(const Addition& addition);
  /// Each on a line of its own, in the place of `from` to `to`.
  void put(std::size_t from, std::size_t to, const std::string& before, const Lines& lines,
           const std::string& indent, const std::string& after);
  void putInline(std::size_t at, const Lines& lines);

  std::string original_;
  std::vector<std::size_t> starts_;
  std::string lineEnd_ = "\n";
  std::string unit_ = "  ";
  std::vector<Piece> pieces_;
  std::string text_;
  std::multimap<std::size_t, Line> added_;
  std::vector<std::size_t> origins_;
};

}  // namespace cinch::dafny
