#include "integration/languages/ocaml/typing/types.h"

#include <fmt/format.h>

#include "integration/formats/text/source.h"

namespace cinch::ocaml {
namespace {

/// A few lines of `let` can make a type that is exponentially large.
constexpr std::int64_t kMostTypingSteps = 30000000;
constexpr std::size_t kMostTypes = 4000000;
constexpr int kMostWritten = 200;
constexpr int kGeneric = std::numeric_limits<int>::max();

}  // namespace

Ty* actual(Ty* type) {
  Ty* root = type;
  while (root->link != nullptr) root = root->link;
  while (type->link != nullptr) type = std::exchange(type->link, root);
  return root;
}

std::size_t arrowsIn(Ty* type) {
  type = actual(type);
  return type->form == Ty::Form::Arrow ? 1 + arrowsIn(type->parts[1]) : 0;
}

std::optional<std::size_t> Declaration::positionOf(const std::string& member) const {
  for (std::size_t i = members.size(); i-- > 0;) {
    if (members[i].name == member) return i;
  }
  return std::nullopt;
}

void Unifier::tick() {
  if (++steps_ > kMostTypingSteps || types_.size() > kMostTypes) {
    throw InputError("the types of this program grow too large here", offset);
  }
}

Ty* Unifier::make(Ty type) {
  tick();
  return &types_.emplace_back(std::move(type));
}

Ty* Unifier::named(const Declaration& declaration, std::vector<Ty*> arguments) {
  if (declaration.alias != nullptr)
    return substituted(declaration.alias, declaration.parameters, arguments);
  return make({Ty::Form::Named, std::move(arguments), &declaration});
}

std::vector<Ty*> Unifier::variables(std::size_t count) {
  std::vector<Ty*> all(count);
  std::ranges::generate(all, [&] { return variable(); });
  return all;
}

bool Unifier::lower(Ty* type, int level, const Ty* variable) {
  tick();
  type = actual(type);
  type->level = std::min(type->level, level);
  if (variable != nullptr && variable->inspected) type->inspected = true;
  return type != variable &&
         std::ranges::all_of(type->parts, [&](Ty* part) { return lower(part, level, variable); });
}

Unifier::Clash Unifier::unify(Ty* a, Ty* b) {
  tick();
  a = actual(a);
  b = actual(b);
  if (a == b) return Clash::None;
  if (b->form == Ty::Form::Variable) std::swap(a, b);
  if (a->form == Ty::Form::Variable) {
    if (!lower(b, a->level, a)) return Clash::Cyclic;
    a->link = b;
    return Clash::None;
  }
  if (a->form != b->form || a->declaration != b->declaration ||
      a->parts.size() != b->parts.size()) {
    return Clash::Different;
  }
  for (std::size_t i = 0; i < a->parts.size(); ++i) {
    if (const Clash clash = unify(a->parts[i], b->parts[i]); clash != Clash::None) return clash;
  }
  return Clash::None;
}

Ty* Unifier::substituted(Ty* type, const std::vector<Ty*>& variables,
                         const std::vector<Ty*>& values) {
  tick();
  type = actual(type);
  if (variables.empty()) return type;
  if (type->form == Ty::Form::Variable) {
    const auto found = std::ranges::find(variables, type);
    return found == variables.end() ? type : values[found - variables.begin()];
  }
  Ty copy = *type;
  for (Ty*& part : copy.parts) part = substituted(part, variables, values);
  return copy.parts == type->parts ? type : make(std::move(copy));
}

void Unifier::generalise(Ty* type, std::vector<Ty*>& generics) {
  tick();
  type = actual(type);
  if (type->form == Ty::Form::Variable && type->level > level_ && type->level != kGeneric) {
    type->level = kGeneric;
    generics.push_back(type);
  }
  for (Ty* part : type->parts) generalise(part, generics);
}

std::string TypeWriter::operator()(Ty* type, int tightness) {
  if (++written_ > kMostWritten) return "...";
  type = actual(type);
  const auto parts = [&](const char* sign, int inner) {
    std::vector<std::string> texts;
    for (Ty* part : type->parts) texts.push_back((*this)(part, inner));
    return fmt::format("{}", fmt::join(texts, sign));
  };
  const auto within = [&](int own, const std::string& text) {
    return own < tightness ? "(" + text + ")" : text;
  };
  switch (type->form) {
    case Ty::Form::Variable: {
      const std::size_t number = letters_.emplace(type, letters_.size()).first->second;
      return fmt::format("'{}{}", static_cast<char>('a' + number % 26),
                         number < 26 ? "" : std::to_string(number / 26));
    }
    case Ty::Form::Arrow: {
      const std::string from = (*this)(type->parts[0], 1);
      return within(0, from + " -> " + (*this)(type->parts[1]));
    }
    case Ty::Form::Tuple: return type->parts.empty() ? "unit" : within(1, parts(" * ", 2));
    default:
      if (type->parts.size() > 1) return "(" + parts(", ", 0) + ") " + type->declaration->name;
      return (type->parts.empty() ? "" : parts("", 2) + " ") + type->declaration->name;
  }
}

}  // namespace cinch::ocaml
