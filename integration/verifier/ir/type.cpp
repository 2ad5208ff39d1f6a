#include "integration/verifier/ir/type.h"

#include <algorithm>
#include <set>

namespace cinch::verifier {

bool TypeNode::isEnumeration() const {
  return kind == Kind::Data && components().empty();
}

Types TypeNode::components() const {
  Types all = parts;
  for (const Constructor& constructor : constructors) {
    all.insert(all.end(), constructor.fields.begin(), constructor.fields.end());
  }
  return all;
}

Types reachableFrom(const Types& roots) {
  Types found;
  std::set<Type> seen;
  const auto add = [&](const Types& types) {
    for (const Type type : types) {
      if (seen.insert(type).second) found.push_back(type);
    }
  };
  add(roots);
  for (std::size_t i = 0; i < found.size(); ++i) add(found[i]->components());
  return found;
}

bool involves(Type type, std::initializer_list<Kind> kinds) {
  return std::ranges::any_of(reachableFrom({type}),
                             [&](Type part) { return std::ranges::count(kinds, part->kind) > 0; });
}

Type resultAfter(Type function, std::size_t count) {
  for (; count > 0; --count) function = function->result();
  return function;
}

}  // namespace cinch::verifier
