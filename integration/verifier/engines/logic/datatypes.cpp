#include "integration/verifier/engines/logic/datatypes.h"

namespace cinch::verifier {
namespace {

Z3_constructor constructorOf(z3::context& context, const std::string& name,
                             const std::vector<DatatypeSketch::Field>& fields) {
  std::vector<Z3_symbol> labels;
  std::vector<Z3_sort> sorts;
  std::vector<unsigned> references;
  for (const auto& [label, sort] : fields) {
    const z3::sort* known = std::get_if<z3::sort>(&sort);
    labels.push_back(context.str_symbol(label.c_str()));
    sorts.push_back(known != nullptr ? static_cast<Z3_sort>(*known) : nullptr);
    references.push_back(known != nullptr ? 0 : std::get<std::size_t>(sort));
  }
  return Z3_mk_constructor(context, context.str_symbol(name.c_str()),
                           context.str_symbol(("is " + name).c_str()), labels.size(), labels.data(),
                           sorts.data(), references.data());
}

}  // namespace

Datatype datatypeOf(const z3::sort& sort) {
  z3::context& context = sort.ctx();
  Datatype datatype{sort};
  for (unsigned i = 0; i < Z3_get_datatype_sort_num_constructors(context, sort); ++i) {
    Alternative made{{context, Z3_get_datatype_sort_constructor(context, sort, i)},
                     {context, Z3_get_datatype_sort_recognizer(context, sort, i)}};
    for (unsigned k = 0; k < made.make.arity(); ++k)
      made.fields.emplace_back(context,
                               Z3_get_datatype_sort_constructor_accessor(context, sort, i, k));
    datatype.alternatives.push_back(std::move(made));
  }
  return datatype;
}

z3::expr Alternative::built(const z3::expr& value) const {
  if (applies(value, Z3_OP_DT_CONSTRUCTOR)) return value.ctx().bool_val(applies(value, make));
  return Z3_get_datatype_sort_num_constructors(value.ctx(), value.get_sort()) == 1
             ? value.ctx().bool_val(true)
             : test(value);
}

z3::expr Alternative::field(std::size_t index, const z3::expr& value) const {
  return applies(value, make) ? value.arg(static_cast<unsigned>(index)) : fields[index](value);
}

std::vector<Datatype> declareDatatypes(z3::context& context,
                                       const std::vector<DatatypeSketch>& sketches) {
  std::vector<Z3_symbol> names;
  std::vector<Z3_constructor> made;
  std::vector<Z3_constructor_list> lists;
  for (const auto& [name, constructors] : sketches) {
    for (const auto& [own, fields] : constructors)
      made.push_back(constructorOf(context, own, fields));
    names.push_back(context.str_symbol(name.c_str()));
    lists.push_back(Z3_mk_constructor_list(context, constructors.size(),
                                           made.data() + made.size() - constructors.size()));
  }
  std::vector<Z3_sort> handles(sketches.size());
  Z3_mk_datatypes(context, handles.size(), names.data(), handles.data(), lists.data());
  const bool failed = Z3_get_error_code(context) != Z3_OK;
  std::vector<z3::sort> sorts;
  for (std::size_t i = 0; i < handles.size() && !failed; ++i)
    sorts.emplace_back(context, handles[i]);
  for (const Z3_constructor_list list : lists) Z3_del_constructor_list(context, list);
  for (const Z3_constructor constructor : made) Z3_del_constructor(context, constructor);
  if (failed) throw z3::exception("a type has no finite value");
  std::vector<Datatype> datatypes;
  for (const z3::sort& sort : sorts) datatypes.push_back(datatypeOf(sort));
  return datatypes;
}

}  // namespace cinch::verifier
