#include "integration/formats/smtlib/attributes.h"

#include <algorithm>

namespace cinch {
namespace {

bool isKeyword(const SExpr& text) {
  return text.kind == SExpr::Kind::Keyword;
}

/// The annotation of a term is none.
bool hasAttributes(const SExpr& text) {
  return !text.startsWith("!") && (std::ranges::any_of(text.items, isKeyword) ||
                                   std::ranges::any_of(text.items, hasAttributes));
}

/// An attribute is a keyword and at most one name or string. The last `kept` items are no values.
void dropAttributes(SExpr& list, std::size_t kept) {
  std::vector<SExpr> rest;
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (!isKeyword(list[i]) || rest.empty() || !rest.back().isSymbol()) {
      rest.push_back(std::move(list.items[i]));
    } else if (i + 1 + kept < list.size() &&
               (list[i + 1].isSymbol() || list[i + 1].kind == SExpr::Kind::String)) {
      ++i;
    }
  }
  list.items = std::move(rest);
}

void dropAllAttributes(SExpr& text) {
  dropAttributes(text, 0);
  for (SExpr& item : text.items) dropAllAttributes(item);
}

}  // namespace

std::optional<SExpr> withoutAttributes(const SExpr& command) {
  const std::string& name = command[0].text;
  const bool declares = name.starts_with("declare-");
  if (!(declares || name.starts_with("define-")) || !hasAttributes(command)) return std::nullopt;
  SExpr plain = command;
  // Older TIP writes `(define-fun (par (a) (f ...)))`.
  SExpr& rank =
      plain[1].startsWith("par") && plain[1].size() == 3 ? plain.items[1].items[2] : plain;
  if (name.ends_with("-const")) {
    dropAttributes(rank, declares ? 1 : 2);
  } else if (name == "define-funs-rec") {
    dropAllAttributes(plain.items[1]);
  } else if (declares) {
    dropAllAttributes(plain);
  } else {
    dropAttributes(rank, 0);
  }
  return plain;
}

}  // namespace cinch
