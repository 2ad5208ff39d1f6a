#include "integration/verifier/refinement/datatypes.h"

#include <algorithm>

namespace cinch::lambda {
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
  if (!sorts_.contains(leaf)) declare(leaf);
  return {sorts_.at(leaf)};
}

z3::func_decl Datatypes::constructorOf(Type type, std::size_t position) {
  const z3::sort sort = sortsOf(type).front();
  return {sort.ctx(), Z3_get_datatype_sort_constructor(sort.ctx(), sort, position)};
}

z3::expr Datatypes::test(Type type, std::size_t position, const z3::expr& data) {
  if (data.decl().decl_kind() == Z3_OP_DT_CONSTRUCTOR)
    return vocabulary_.truth(z3::eq(data.decl(), constructorOf(type, position)));
  z3::context& context = data.ctx();
  return z3::func_decl(context,
                       Z3_get_datatype_sort_recognizer(context, data.get_sort(), position))(data);
}

Terms Datatypes::fieldsOf(Type type, std::size_t position, const z3::expr& data) {
  z3::context& context = data.ctx();
  const z3::func_decl constructor = constructorOf(type, position);
  Terms fields;
  for (unsigned i = 0; i < constructor.arity(); ++i) {
    const z3::func_decl selector(
        context, Z3_get_datatype_sort_constructor_accessor(context, data.get_sort(), position, i));
    fields.push_back(z3::eq(data.decl(), constructor) ? data.arg(i) : selector(data));
  }
  return fields;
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
  z3::context& context = vocabulary_.context();
  const auto symbol = [&](const std::string& label) {
    return Z3_mk_string_symbol(context, vocabulary_.nameFor(label).c_str());
  };
  Types group{root};
  std::vector<Z3_symbol> names;
  std::vector<Z3_constructor> made;
  std::vector<Z3_constructor_list> lists;
  for (std::size_t next = 0; next < group.size(); ++next) {
    const Type type = group[next];
    const std::size_t first = made.size();
    for (const Types& leaves : leavesOfConstructors(type)) {
      const std::size_t position = made.size() - first;
      std::string name =
          position < type->constructors.size() ? type->constructors[position].name : "closure";
      if (name == "[]" || name == "::") name = name == "[]" ? "nil" : "cons";
      Sorts alive;
      std::vector<Z3_sort> sorts;
      std::vector<unsigned> references;
      for (const Type leaf : leaves) {
        if (isDatatype(leaf) && !sorts_.contains(leaf)) {
          if (std::ranges::count(group, leaf) == 0) group.push_back(leaf);
          references.push_back(std::ranges::find(group, leaf) - group.begin());
          sorts.push_back(nullptr);
          continue;
        }
        for (const z3::sort& sort : sortsOf(leaf)) sorts.push_back(alive.emplace_back(sort));
        references.resize(sorts.size());
      }
      std::vector<Z3_symbol> fields(sorts.size());
      std::ranges::generate(fields, [&] { return symbol(name + " field"); });
      made.push_back(Z3_mk_constructor(context, symbol(name), symbol("is " + name), sorts.size(),
                                       fields.data(), sorts.data(), references.data()));
    }
    names.push_back(symbol(type->name));
    lists.push_back(Z3_mk_constructor_list(context, made.size() - first, made.data() + first));
  }
  std::vector<Z3_sort> sorts(group.size());
  Z3_mk_datatypes(context, group.size(), names.data(), sorts.data(), lists.data());
  const bool failed = Z3_get_error_code(context) != Z3_OK;
  for (std::size_t i = 0; i < group.size() && !failed; ++i) {
    sorts_.emplace(group[i], z3::sort(context, sorts[i]));
  }
  for (const Z3_constructor_list list : lists) Z3_del_constructor_list(context, list);
  for (const Z3_constructor constructor : made) Z3_del_constructor(context, constructor);
  if (failed) throw z3::exception("a type has no finite value");
}

}  // namespace cinch::lambda
