#include "integration/languages/dminor/syntax/value.h"

#include <fmt/format.h>

#include <algorithm>

namespace cinch::dminor {

const Value* Value::field(const std::string& label) const {
  if (!is(Sort::Entity)) return nullptr;
  const auto found = std::ranges::find(contents->labels, label);
  return found == contents->labels.end() ? nullptr : &items()[found - contents->labels.begin()];
}

std::strong_ordering Value::operator<=>(const Value& other) const {
  if (sort != other.sort) return sort <=> other.sort;
  if (!contents) return is(Sort::Text) ? text <=> other.text : cmp(number, other.number) <=> 0;
  if (contents == other.contents) return std::strong_ordering::equal;
  return std::tie(contents->labels, items()) <=> std::tie(other.contents->labels, other.items());
}

Value collectionOf(Values items) {
  if (!std::ranges::is_sorted(items)) std::ranges::sort(items);
  return {.sort = Sort::Collection,
          .contents = std::make_shared<const Value::Contents>(Value::Contents{std::move(items)})};
}

Value entityOf(std::vector<std::pair<std::string, Value>> fields) {
  std::ranges::sort(fields, {}, &std::pair<std::string, Value>::first);
  Value::Contents contents;
  for (auto& [label, value] : fields) {
    contents.labels.push_back(std::move(label));
    contents.items.push_back(std::move(value));
  }
  return {.sort = Sort::Entity,
          .contents = std::make_shared<const Value::Contents>(std::move(contents))};
}

std::string notationOf(const Values& items) {
  std::vector<std::string> texts;
  for (const Value& item : items) texts.push_back(notationOf(item));
  return fmt::format("{{{}}}", fmt::join(texts, ", "));
}

std::string notationOf(const Value& value) {
  std::string text;
  switch (value.sort) {
    case Sort::Integer: return value.number.get_str();
    case Sort::Logical: return value.number != 0 ? "true" : "false";
    case Sort::Collection: return notationOf(value.items());
    case Sort::Text:
      for (const char c : value.text) {
        const std::size_t special = std::string_view("\"\\\n\t\r").find(c);
        text += special == std::string_view::npos ? std::string{c}
                                                  : std::string{'\\', "\"\\ntr"[special]};
      }
      return '"' + text + '"';
    case Sort::Entity:
      for (std::size_t i = 0; i < value.items().size(); ++i) {
        text += fmt::format("{}{} => {}", i == 0 ? "" : ", ", value.contents->labels[i],
                            notationOf(value.items()[i]));
      }
      return text.empty() ? "{=>}" : "{" + text + "}";
    default: return "null";
  }
}

}  // namespace cinch::dminor
