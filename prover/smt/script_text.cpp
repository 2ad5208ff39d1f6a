#include "prover/smt/script_text.h"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

namespace cinch {
namespace {

/// Of the list that `text` begins with, which holds no string.
std::size_t lengthOfList(std::string_view text) {
  std::size_t length = 1;
  for (int depth = 1; depth > 0; ++length)
    depth += static_cast<int>(text.at(length) == '(') - static_cast<int>(text.at(length) == ')');
  return length;
}

std::vector<std::string_view> wordsOf(std::string_view text) {
  constexpr std::string_view kBetween = "() \n";
  std::vector<std::string_view> words;
  for (std::size_t at = 0; (at = text.find_first_not_of(kBetween, at)) != std::string_view::npos;) {
    words.push_back(text.substr(at, text.find_first_of(kBetween, at) - at));
    at += words.back().size();
  }
  return words;
}

/// Z3 writes `(_ is (C (Int) S))` where SMT-LIB has `(_ is C)`.
std::string withStandardTesters(std::string_view text) {
  constexpr std::string_view kTester = "(_ is (";
  std::string result;
  for (std::size_t at = 0; (at = text.find(kTester)) != std::string_view::npos;) {
    const std::size_t rank = at + kTester.size() - 1;
    result += text.substr(0, rank);
    text.remove_prefix(rank);
    result += text.substr(1, text.find_first_of(" \n") - 1);
    text.remove_prefix(lengthOfList(text));
  }
  return result.append(text);
}

/// Puts declarations of sorts in an order in which each follows those that it mentions.
class SortOrder {
 public:
  void add(std::string_view declaration) {
    // Each name is declared with its number of parameters.
    const std::vector<std::string_view> words = wordsOf(declaration);
    for (std::size_t i = 1; i < words.size(); ++i) {
      if (words[i] == "0") positions_[words[i - 1]] = unwritten_.size();
    }
    unwritten_.push_back(declaration);
  }

  void writeTo(std::string& text) {
    for (std::size_t position = 0; position < unwritten_.size(); ++position) write(position, text);
  }

 private:
  void write(std::size_t position, std::string& text) {
    const std::string_view declaration = std::exchange(unwritten_[position], {});
    if (declaration.empty()) return;
    for (const std::string_view word : wordsOf(declaration)) {
      if (const auto found = positions_.find(word); found != positions_.end())
        write(found->second, text);
    }
    text.append(declaration).push_back('\n');
  }

  std::vector<std::string_view> unwritten_;
  std::map<std::string_view, std::size_t> positions_;
};

/// Z3 declares all sorts first, but may put mutual datatypes before a sort of one of their fields.
std::string withSortsInOrder(std::string_view text) {
  std::string result(text.substr(0, std::min(text.find("(declare-"), text.find("(assert"))));
  text.remove_prefix(result.size());
  SortOrder order;
  while (text.starts_with("(declare-sort") || text.starts_with("(declare-datatypes")) {
    const std::size_t length = lengthOfList(text);
    order.add(text.substr(0, length));
    text.remove_prefix(std::min(text.find('(', length), text.size()));
  }
  order.writeTo(result);
  return result.append(text);
}

}  // namespace

std::string inStandardForm(std::string_view printed) {
  return withStandardTesters(withSortsInOrder(printed));
}

}  // namespace cinch
