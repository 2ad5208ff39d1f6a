#include "integration/verifier/engines/refinement/datatypes.h"

#include <algorithm>

namespace cinch::verifier::symbolic {
namespace {

bool isDatatype(Type leaf) {
  return leaf->is(Kind::Data) || leaf->is(Kind::Function);
}

}  // namespace

Types leavesOf(Type type) {
  if (!type->isProduct()) return {type};
  Types leaves;
  for (const Type field : type->constructors[0].fields)
    leaves = std::move(leaves) + leavesOf(field);
  return leaves;
}

Sorts Datatypes::sortsOf(Type leaf) {
  if (leaf->is(Kind::Cell)) return {};
  if (!isDatatype(leaf)) return vocabulary_.sortsOfPlain(leaf);
  if (!declared_.contains(leaf)) declare(leaf);
  return {declared_.at(leaf).sort};
}

const Alternative& Datatypes::constructorOf(Type type, std::size_t position) {
  if (!declared_.contains(type)) declare(type);
  return declared_.at(type).alternatives[position];
}

/// Closures get a constructor that stands for none, if they would have no finite value.
std::vector<Types> Datatypes::leavesOfConstructors(Type type) {
  std::vector<Types> all;
  const auto add = [&](const Types& fields) {
    Types& leaves = all.emplace_back();
    for (const Type field : fields) leaves = std::move(leaves) + leavesOf(field);
  };
  for (const Constructor& constructor : type->constructors) add(constructor.fields);
  if (type->is(Kind::Data)) return all;
  for (const ClosureForm& form : closures_[type]) add(form.fields);
  const auto nests = [](const Types& leaves) { return std::ranges::any_of(leaves, isDatatype); };
  if (std::ranges::all_of(all, nests)) add({});
  return all;
}

/// With all the datatypes that it is made of.
void Datatypes::declare(Type root) {
  Types group{root};
  std::vector<DatatypeSketch> sketches;
  while (sketches.size() < group.size()) {
    const Type type = group[sketches.size()];
    DatatypeSketch sketch{vocabulary_.nameFor(type->name)};
    for (const Types& leaves : leavesOfConstructors(type)) {
      const std::size_t position = sketch.constructors.size();
      std::string name =
          position < type->constructors.size() ? type->constructors[position].name : "closure";
      if (name == "[]" || name == "::") name = name == "[]" ? "nil" : "cons";
      auto& fields = sketch.constructors.emplace_back(vocabulary_.nameFor(name), 0).second;
      for (const Type leaf : leaves) {
        if (isDatatype(leaf) && !declared_.contains(leaf)) {
          if (std::ranges::count(group, leaf) == 0) group.push_back(leaf);
          fields.push_back(
              {vocabulary_.nameFor(name + " field"),
               static_cast<std::size_t>(std::ranges::find(group, leaf) - group.begin())});
          continue;
        }
        for (const z3::sort& sort : sortsOf(leaf))
          fields.push_back({vocabulary_.nameFor(name + " field"), sort});
      }
    }
    sketches.push_back(std::move(sketch));
  }
  const std::vector<Datatype> made = declareDatatypes(vocabulary_.context(), sketches);
  for (std::size_t i = 0; i < group.size(); ++i) declared_.emplace(group[i], made[i]);
}

}  // namespace cinch::verifier::symbolic
