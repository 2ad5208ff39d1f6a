// What follows from the constructors of datatypes that are declared together.
#include <algorithm>

#include "rewrite/term_bank.h"

namespace cinch {
namespace {

/// Collects the sorts that a value of `sort` can hold, at any depth.
void collectParts(Sort sort, std::vector<Sort>& parts) {
  const auto reach = [&](Sort part) {
    if (addNew(parts, part)) collectParts(part, parts);
  };
  if (sort->kind == SortKind::Function || sort->kind == SortKind::Array ||
      sort->kind == SortKind::Theory) {
    std::ranges::for_each(sort->arguments, reach);
  }
  for (const Symbol* constructor : sort->constructors) {
    std::ranges::for_each(constructor->domain, reach);
  }
}

bool canHold(Sort whole, Sort part) {
  std::vector<Sort> parts;
  collectParts(whole, parts);
  return holds(parts, part);
}

void findFamily(SortNode* datatype) {
  std::vector<Sort> parts;
  collectParts(datatype, parts);
  datatype->recursive = holds(parts, datatype);
  datatype->family = {datatype};
  for (const Sort part : parts) {
    if (!datatype->recursive || !canHold(part, datatype)) continue;
    if (!part->isDatatype()) {
      throw IllFormed("datatype '" + datatype->name +
                      "' holds itself inside a function, array or sequence");
    }
    addNew(datatype->family, part);
  }
}

/// Gives `datatype` the shortest of its constructors whose fields are known to have values.
bool findBase(SortNode* datatype) {
  const auto inhabited = [](Sort sort) { return !sort->isDatatype() || sort->base != nullptr; };
  const Symbol* best = nullptr;
  for (const Symbol* constructor : datatype->constructors) {
    if (!std::ranges::all_of(constructor->domain, inhabited)) continue;
    if (best == nullptr || constructor->domain.size() < best->domain.size()) best = constructor;
  }
  datatype->base = best;
  return best != nullptr;
}

void findSuccessor(SortNode* datatype) {
  if (datatype->constructors.size() != 2 || !datatype->base->domain.empty()) return;
  const Symbol* other = datatype->constructors[1 - datatype->base->index];
  if (other->domain == std::vector<Sort>{datatype}) datatype->successor = other;
}

}  // namespace

const Symbol* consOf(Sort sort) {
  if (sort->constructors.size() != 2 || !sort->base->domain.empty()) return nullptr;
  const Symbol* other = sort->constructors[1 - sort->base->index];
  return other->domain.size() == 2 && std::ranges::count(other->domain, sort) == 1 ? other
                                                                                   : nullptr;
}

void sealDatatypes(const std::vector<SortNode*>& datatypes) {
  std::ranges::for_each(datatypes, findFamily);
  std::vector<SortNode*> waiting = datatypes;
  while (!waiting.empty()) {
    if (std::erase_if(waiting, findBase) == 0) {
      throw IllFormed("datatype '" + waiting.front()->name + "' has no finite value");
    }
  }
  std::ranges::for_each(datatypes, findSuccessor);
}

}  // namespace cinch
