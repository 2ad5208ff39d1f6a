#include "tests/support/forms.h"

#include <algorithm>

namespace cinch {

std::string FormMaker::expression(char type, int size) {
  if (slips(slips_.wrongType)) type = any(forms_.byType, forms_.byType.size()).first;
  Variables known = scope_;
  std::erase_if(known, [&](const auto& variable) { return variable.first != type; });
  const bool leaf = size <= 0 || random_.oneIn(6);
  if (leaf && !known.empty() && !random_.oneIn(4)) return any(known, known.size()).second;
  const std::vector<std::string>& forms = forms_.byType.at(type);
  const std::size_t leaves = std::ranges::find(forms, "") - forms.begin();
  std::string text;
  if (leaf) {
    text = any(forms, leaves);
  } else if (random_.oneIn(3)) {
    text = expand(any(forms_.ofAnyType, forms_.ofAnyType.size()), type, size - 1);
  } else {
    text =
        expand(forms[leaves + 1 + random_.indexBelow(forms.size() - leaves - 1)], type, size - 1);
  }
  return slips(slips_.noParentheses) ? text : "( " + text + " )";
}

std::string FormMaker::expand(const std::string& form, char own, int size) {
  const std::size_t outer = scope_.size();
  Variables named;
  std::size_t shown = 0;
  std::string text;
  for (std::size_t i = 0; i < form.size(); ++i) {
    const char next = i + 1 < form.size() ? form[i + 1] : ' ';
    if (form[i] == '@' && (next == '=' || forms_.byType.contains(next))) {
      text += expression(form[++i] == '=' ? own : next, size);
    } else if (form[i] == '$') {
      if (form[++i] != '1')
        named.emplace_back(next == '=' ? own : next, "v" + std::to_string(++count_));
      text += (next == '1' ? named.front() : named.back()).second;
    } else if (form[i] == '#') {
      while (shown < named.size()) scope_.push_back(named[shown++]);
    } else if (form[i] == '\\') {
      scope_.resize(outer);
    } else {
      text += form[i];
    }
  }
  scope_.resize(outer);
  return text;
}

}  // namespace cinch
