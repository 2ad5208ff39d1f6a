#include "integration/server/dafny/positions.h"

#include <algorithm>
#include <array>

namespace cinch::clients::dafny {
namespace {

struct Range {
  Traversal::Kind kind;
  /// Over the sequence `?0`, the position `?1` and, if there are two, the later position `?2`.
  const char* guard;
  const char* first;
  const char* second;
  /// Whether the two positions may be the same.
  bool reflexive = false;
};

using Kind = Traversal::Kind;

constexpr std::array kRanges{
    Range{Kind::Each, "(and (<= 0 ?1) (< ?1 (Seq#Length ?0)))", "?1", "?1"},
    Range{Kind::Pairs, "(and (<= 0 ?1) (< ?1 ?2) (< ?2 (Seq#Length ?0)))", "?1", "?2"},
    Range{Kind::Pairs, "(and (<= 0 ?1) (<= ?1 ?2) (< ?2 (Seq#Length ?0)))", "?1", "?2", true},
    Range{Kind::Neighbours, "(and (<= 0 ?1) (< ?1 (- (Seq#Length ?0) 1)))", "?1", "(+ ?1 1)"},
    Range{Kind::Neighbours, "(and (< 0 ?1) (< ?1 (Seq#Length ?0)))", "(- ?1 1)", "?1"}};

Form replaced(Form form, const Form& part, const Form& value) {
  if (same(form, part)) return value;
  for (Form& item : form.items) item = replaced(std::move(item), part, value);
  return form;
}

}  // namespace

std::optional<Traversal> traversalIn(const Form& quantifier) {
  const Form& body = quantifier[2];
  if (!body.startsWith("=>")) return std::nullopt;
  const Forms& variables = quantifier[1].items;
  const auto isPosition = [&](const Form& part) {
    return part.isSymbol() && std::ranges::find(variables, part.text, headOf) != variables.end();
  };
  for (const Range& range : kRanges) {
    const auto parts = Shape(range.guard).match(body[1]);
    if (!parts || parts->size() != variables.size() + 1 || anyPart(parts->at(0), isPosition) ||
        !isPosition(parts->at(1)) || !isPosition(parts->back()) ||
        (parts->size() == 3 && same(parts->at(1), parts->at(2))))
      continue;
    Traversal traversal{range.kind, parts->at(0), named(parts->at(1).text + " element"),
                        named(parts->at(1).text + " later"), body[2]};
    for (const auto& [position, value] :
         {std::pair(range.first, traversal.element), std::pair(range.second, traversal.later)}) {
      traversal.property =
          replaced(std::move(traversal.property),
                   called("Seq#Index", {traversal.sequence, filled(position, *parts)}), value);
    }
    if (anyPart(traversal.property, isPosition)) return std::nullopt;
    traversal.reflexive = range.reflexive;
    return traversal;
  }
  return std::nullopt;
}

}  // namespace cinch::clients::dafny
