#include "integration/hosts/dafny/writing/edited_text.h"

#include <regex>

namespace cinch::dafny {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr const char* kBlanks = " \t";

bool endsALine(std::string_view text, std::size_t at) {
  return text[at] == '\n' || (text[at] == '\r' && !text.substr(at).starts_with("\r\n"));
}

}  // namespace

EditedText::EditedText(std::string original, const std::vector<Addition>& additions)
    : original_(std::move(original)) {
  starts_ = {original_.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0};
  for (std::size_t at = 0; at < original_.size(); ++at) {
    if (endsALine(original_, at)) starts_.push_back(at + 1);
  }
  if (const std::size_t first = original_.find_first_of("\r\n"); first != std::string::npos)
    lineEnd_ = original_.substr(first, starts_[1] - first);
  // One level is what the first line after an opening brace gains.
  for (std::size_t i = 1; i < starts_.size(); ++i) {
    const std::size_t last = original_.find_last_not_of(" \t\r\n", starts_[i] - 1);
    if (last == std::string::npos || original_[last] != '{' ||
        indentAt(starts_[i]).size() <= indentAt(last).size())
      continue;
    unit_ = indentAt(starts_[i]).substr(indentAt(last).size());
    break;
  }
  for (const Addition& addition : additions) plan(addition);
  std::ranges::stable_sort(pieces_, {}, &Piece::from);
  origins_ = {1, 1};
  std::size_t done = 0;
  const auto copy = [&](std::string_view part, bool isOriginal) {
    for (std::size_t at = 0; at < part.size(); ++at) {
      if (endsALine(part, at)) origins_.push_back(origins_.back() + (isOriginal ? 1 : 0));
    }
    text_ += part;
  };
  for (const Piece& piece : pieces_) {
    copy(std::string_view(original_).substr(done, std::max(piece.from, done) - done), true);
    if (piece.line != nullptr) added_.emplace(origins_.size() - 1, *piece.line);
    copy(piece.text, false);
    done = std::max(done, piece.to);
  }
  copy(std::string_view(original_).substr(done), true);
  pieces_.clear();
}

std::size_t EditedText::offsetOf(Position position) const {
  std::size_t at = starts_[std::clamp<std::size_t>(position.line, 1, starts_.size()) - 1];
  const auto continues = [&] {
    return at < original_.size() && (static_cast<unsigned char>(original_[at]) & 0xC0) == 0x80;
  };
  for (std::size_t column = 1; column < position.column && at < original_.size(); ++column) {
    // Dafny counts in the units of UTF-16.
    if (static_cast<unsigned char>(original_[at]) >= 0xF0) ++column;
    for (++at; continues();) ++at;
  }
  return at;
}

std::size_t EditedText::lineStart(std::size_t offset) const {
  return std::ranges::upper_bound(starts_, std::max(offset, starts_[0]))[-1];
}

std::string EditedText::indentAt(std::size_t offset) const {
  const std::size_t start = lineStart(offset);
  return original_.substr(start, original_.find_first_not_of(kBlanks, start) - start);
}

bool EditedText::startsItsLine(std::size_t offset) const {
  return lineStart(offset) + indentAt(offset).size() == offset;
}

void EditedText::put(std::size_t from, std::size_t to, const std::string& before,
                     const Lines& lines, const std::string& indent, const std::string& after) {
  pieces_.push_back({from, to, before});
  for (const Line& line : lines) {
    std::string text = indent;
    for (int i = 0; i < line.depth; ++i) text += unit_;
    pieces_.push_back(
        {from, to, text + line.text + (&line == &lines.back() ? after : lineEnd_), &line});
  }
}

void EditedText::putInline(std::size_t at, const Lines& lines) {
  const bool apart = std::isspace(static_cast<unsigned char>(original_[at - 1])) != 0;
  for (const Line& line : lines)
    pieces_.push_back({at, at, apart ? line.text + " " : " " + line.text, &line});
}

void EditedText::plan(const Addition& addition) {
  using enum Addition::Place;
  const Lines& lines = addition.lines;
  const std::size_t at = offsetOf(addition.at);
  const std::size_t start = offsetOf(addition.start);
  const std::size_t own = lineStart(at);
  const std::string outer = indentAt(start);
  if (addition.place == CaseEnd || addition.place == AfterMember) {
    const std::size_t end = std::min(original_.find_first_of("\r\n", at), original_.size());
    const std::size_t next = std::min(original_.find_first_not_of(kBlanks, at), end);
    const bool isLast = next == end || original_.compare(next, 2, "//") == 0;
    if (addition.place == AfterMember)
      return put(isLast ? end : at, isLast ? end : at, lineEnd_ + lineEnd_, lines, outer,
                 isLast ? "" : lineEnd_);
    const bool opensACase = original_.compare(own + indentAt(at).size(), 4, "case") == 0;
    return isLast ? put(end, end, lineEnd_, lines, indentAt(at) + (opensACase ? unit_ : ""), "")
                  : putInline(at, lines);
  }
  if (startsItsLine(at))
    return put(own, own, "", lines,
               addition.place == Before
                   ? indentAt(at)
                   : (addition.place == Clauses ? outer : indentAt(at)) + unit_,
               lineEnd_);
  const std::size_t previous = original_.find_last_not_of(kBlanks, at - 1);
  const bool isEmptyBlock = addition.place == BlockEnd && previous == start;
  // A block that opens at the end of a clause closes under its declaration.
  static const std::regex kClause("(ensures|requires|decreases)\\b.*");
  const bool afterAClause =
      isEmptyBlock && outer.ends_with(unit_) &&
      std::regex_match(original_.substr(own + outer.size(), at - own - outer.size()), kClause);
  const std::string closing = outer.substr(0, outer.size() - (afterAClause ? unit_.size() : 0));
  if (isEmptyBlock || addition.place == Clauses)
    return put(previous + 1, at, lineEnd_, lines, closing + unit_, lineEnd_ + closing);
  putInline(at, lines);
}

std::vector<const Line*> EditedText::addedOn(std::size_t line) const {
  std::vector<const Line*> lines;
  for (auto [one, end] = added_.equal_range(line); one != end; ++one) lines.push_back(&one->second);
  return lines;
}

std::size_t EditedText::originOf(std::size_t line) const {
  return origins_[std::min(line, origins_.size() - 1)];
}

std::string EditedText::quote(Span span) const {
  static const std::regex kSpace("\\s+");
  constexpr std::size_t kLongestQuote = 400;
  const std::size_t from = offsetOf(span.from);
  return std::regex_replace(
      original_.substr(from, std::min(std::max(offsetOf(span.to), from) - from, kLongestQuote)),
      kSpace, " ");
}

}  // namespace cinch::dafny
