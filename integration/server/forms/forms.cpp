#include "integration/server/forms/forms.h"

#include <algorithm>

#include "rewrite/print.h"

namespace cinch::clients {
namespace {

std::optional<std::size_t> holeIn(const Form& shape) {
  if (!shape.isSymbol() || shape.text.size() != 2 || shape.text[0] != '?') return std::nullopt;
  return static_cast<std::size_t>(shape.text[1] - '0');
}

bool fits(const Form& shape, const Form& form, std::vector<const Form*>& values) {
  if (shape.is("?")) return true;
  if (const auto hole = holeIn(shape)) {
    values.resize(std::max(values.size(), *hole + 1));
    if (values[*hole] == nullptr) values[*hole] = &form;
    return same(*values[*hole], form);
  }
  return shape.kind == form.kind && shape.text == form.text &&
         std::ranges::equal(shape.items, form.items, [&](const Form& part, const Form& other) {
           return fits(part, other, values);
         });
}

Form withValues(const Form& shape, const Forms& values) {
  if (const auto hole = holeIn(shape)) return values.at(*hole);
  if (!shape.isList()) return shape;
  Forms items;
  for (const Form& item : shape.items) items.push_back(withValues(item, values));
  return listOf(std::move(items));
}

Form joined(const char* connective, const char* unit, const char* zero, Forms formulas) {
  Forms parts;
  for (Form& formula : formulas) {
    if (formula.is(zero)) return formula;
    if (formula.startsWith(connective)) {
      std::move(formula.items.begin() + 1, formula.items.end(), std::back_inserter(parts));
    } else if (!formula.is(unit)) {
      parts.push_back(std::move(formula));
    }
  }
  if (parts.size() == 1) return std::move(parts[0]);
  return parts.empty() ? named(unit) : called(connective, std::move(parts));
}

}  // namespace

Form named(std::string name) {
  const bool barred = cinch::quoted(name) != name;
  return {Form::Kind::Symbol, barred, std::move(name)};
}

Form listOf(Forms items) {
  return {.items = std::move(items)};
}

Form called(std::string name, Forms arguments) {
  if (arguments.empty()) return named(std::move(name));
  arguments.insert(arguments.begin(), named(std::move(name)));
  return listOf(std::move(arguments));
}

const std::string& headOf(const Form& form) {
  return form.items.empty() ? form.text : form.items[0].text;
}

bool same(const Form& a, const Form& b) {
  return &a == &b ||
         (a.kind == b.kind && a.text == b.text && std::ranges::equal(a.items, b.items, same));
}

void forEachPart(const Form& form, const std::function<void(const Form&)>& enter) {
  enter(form);
  for (const Form& item : form.items) forEachPart(item, enter);
}

bool anyPart(const Form& form, const std::function<bool(const Form&)>& wanted) {
  return wanted(form) ||
         std::ranges::any_of(form.items, [&](const Form& item) { return anyPart(item, wanted); });
}

bool mentions(const Form& form, std::string_view name) {
  return anyPart(form, [&](const Form& part) { return part.text == name; });
}

Form allOf(Forms formulas) {
  return joined("and", "true", "false", std::move(formulas));
}

Form anyOf(Forms formulas) {
  return joined("or", "false", "true", std::move(formulas));
}

Form implication(Form premise, Form conclusion) {
  if (premise.is("true") || conclusion.is("true")) return conclusion;
  if (premise.is("false")) return named("true");
  return called("=>", {std::move(premise), std::move(conclusion)});
}

std::optional<Forms> Shape::match(const Form& form) const {
  std::vector<const Form*> places;
  if (!fits(form_, form, places)) return std::nullopt;
  Forms values;
  for (const Form* place : places) values.push_back(place != nullptr ? *place : Form());
  return values;
}

Form Shape::fill(const Forms& values) const {
  return withValues(form_, values);
}

}  // namespace cinch::clients
