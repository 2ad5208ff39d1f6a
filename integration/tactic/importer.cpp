#include "integration/tactic/importer.h"

#include <algorithm>

#include "prover/limits/deep_stack.h"
#include "prover/smt/decoding.h"
#include "prover/smt/literals.h"
#include "rewrite/formula.h"

namespace cinch {
namespace {

std::string nameOf(const z3::symbol& symbol) {
  return symbol.kind() == Z3_STRING_SYMBOL ? symbol.str() : "k!" + std::to_string(symbol.to_int());
}

/// With its parameters, and without the bars that Z3 puts round an unusual name.
std::string nameOf(const z3::sort& datatype) {
  const std::string text = Z3_sort_to_string(datatype.ctx(), datatype);
  return text.starts_with('|') ? nameOf(datatype.name()) : text;
}

bool hasOneIndex(const z3::sort& array) {
  return z3::eq(array.ctx().array_sort(array.array_domain(), array.array_range()), array);
}

/// The operator as SMT-LIB writes it, or nothing if a parameter is no number.
std::string spellOperator(const z3::func_decl& declaration) {
  std::string indexes;
  for (unsigned i = 0; i < Z3_get_decl_num_parameters(declaration.ctx(), declaration); ++i) {
    if (Z3_get_decl_parameter_kind(declaration.ctx(), declaration, i) != Z3_PARAMETER_INT) {
      return {};
    }
    indexes += " " + std::to_string(Z3_get_decl_int_parameter(declaration.ctx(), declaration, i));
  }
  return indexes.empty() ? nameOf(declaration.name())
                         : "(_ " + nameOf(declaration.name()) + indexes + ")";
}

}  // namespace

const z3::func_decl* Importer::declarationOf(const Symbol* symbol) const {
  const auto found = originals_.find(symbol);
  return found == originals_.end() ? nullptr : &found->second;
}

const z3::sort* Importer::sortOf(Sort sort) const {
  const auto found = originalSorts_.find(sort);
  return found == originalSorts_.end() ? nullptr : &found->second;
}

bool Importer::approximates(const Terms& formulas) const {
  return std::ranges::any_of(
             functionsOf(formulas),
             [&](const Symbol* function) { return approximated_.contains(function); }) ||
         (!approximatedSorts_.empty() && std::ranges::any_of(sortsWithin(formulas), [&](Sort sort) {
           return approximatedSorts_.contains(sort);
         }));
}

void Importer::remember(const z3::func_decl& declaration, const Symbol* symbol) {
  symbols_[declaration.id()] = symbol;
  originals_.emplace(symbol, declaration);
  kept_.push_back(declaration);
}

Sort Importer::sort(const z3::sort& original) {
  if (const auto known = sorts_.find(original.id()); known != sorts_.end()) return known->second;
  if (original.is_datatype()) return datatype(original);
  const std::string text = Z3_sort_to_string(original.ctx(), original);
  Sort result = nullptr;
  if (original.is_bool() || original.is_int()) {
    result = original.is_bool() ? bank_.boolSort() : bank_.intSort();
  } else if (original.is_array() && hasOneIndex(original)) {
    result = bank_.sort(SortKind::Array, "Array",
                        {sort(original.array_domain()), sort(original.array_range())});
  } else if (original.is_bv() || original.is_real() || original.is_fpa() || text == "String" ||
             text == "RoundingMode") {
    result = bank_.sort(SortKind::Theory, text);
  } else {
    SortNode* declared = bank_.newDatatype(
        original.is_array() || original.is_seq() ? text : nameOf(original.name()), {});
    declared->kind = SortKind::Declared;
    if (original.sort_kind() != Z3_UNINTERPRETED_SORT) approximatedSorts_.insert(declared);
    result = declared;
  }
  originalSorts_.emplace(result, original);
  kept_.push_back(original);
  return sorts_[original.id()] = result;
}

Sort Importer::datatype(const z3::sort& original) {
  z3::context& context = original.ctx();
  SortNode* node = bank_.newDatatype(nameOf(original), {});
  sorts_[original.id()] = node;
  originalSorts_.emplace(node, original);
  const bool outermost = unsealed_.empty();
  unsealed_.push_back(node);
  for (unsigned i = 0; i < Z3_get_datatype_sort_num_constructors(context, original); ++i) {
    const z3::func_decl constructor(context,
                                    Z3_get_datatype_sort_constructor(context, original, i));
    std::vector<z3::func_decl> selectors;
    std::vector<Field> fields;
    for (unsigned j = 0; j < constructor.arity(); ++j) {
      selectors.emplace_back(context,
                             Z3_get_datatype_sort_constructor_accessor(context, original, i, j));
      fields.push_back({nameOf(selectors.back().name()), sort(constructor.domain(j))});
    }
    const Symbol* symbol = bank_.addConstructor(node, nameOf(constructor.name()), fields);
    remember(constructor, symbol);
    remember(z3::func_decl(context, Z3_get_datatype_sort_recognizer(context, original, i)),
             symbol->tester);
    for (std::size_t j = 0; j < selectors.size(); ++j) remember(selectors[j], symbol->selectors[j]);
  }
  if (outermost) sealDatatypes(std::exchange(unsealed_, {}));
  return node;
}

const Symbol* Importer::function(const z3::func_decl& declaration) {
  std::vector<Sort> domain;
  for (unsigned i = 0; i < declaration.arity(); ++i) domain.push_back(sort(declaration.domain(i)));
  const Sort range = sort(declaration.range());
  if (const auto known = symbols_.find(declaration.id()); known != symbols_.end()) {
    return known->second;
  }
  const Symbol* symbol = bank_.newFunction(nameOf(declaration.name()), domain, range);
  remember(declaration, symbol);
  if (declaration.decl_kind() != Z3_OP_UNINTERPRETED) approximated_.insert(symbol);
  return symbol;
}

void Importer::fix(const z3::func_decl& constant) {
  const Symbol* symbol = function(constant);
  if (variables_.contains(symbol)) {
    throw IllFormed("the constant '" + symbol->name + "' was used before it was defined");
  }
  variables_[symbol] = bank_.make(symbol);
}

Term Importer::term(const z3::expr& expression) {
  Scope outermost;
  return term(expression, outermost);
}

Term Importer::term(const z3::expr& expression, Scope& scope) {
  if (const auto known = scope.done.find(expression.id()); known != scope.done.end()) {
    return known->second;
  }
  // The subterms are taken in order from a stack of their own, for Z3 sets no limit on depth.
  for (std::vector<z3::expr> pending{expression}; !pending.empty();) {
    const z3::expr next = pending.back();
    Terms arguments;
    for (unsigned i = 0; next.is_app() && i < next.num_args(); ++i) {
      const auto known = scope.done.find(next.arg(i).id());
      if (known == scope.done.end()) pending.push_back(next.arg(i));
      if (known != scope.done.end()) arguments.push_back(known->second);
    }
    if (next.is_app() && arguments.size() < next.num_args()) continue;
    pending.pop_back();
    if (scope.done.contains(next.id())) continue;
    const std::size_t index = next.is_var() ? Z3_get_index_value(next.ctx(), next) : 0;
    if (next.is_var() && index >= scope.bound.size()) {
      throw IllFormed("a bound variable has no quantifier");
    }
    const Term result = next.is_var()   ? scope.bound[scope.bound.size() - 1 - index]
                        : next.is_app() ? application(next, arguments)
                                        : quantifier(next, scope);
    if (isTooDeep(result.depth())) {
      throw IllFormed("a term is nested too deeply");
    }
    scope.done.emplace(next.id(), result);
  }
  return scope.done.at(expression.id());
}

Term Importer::quantifier(const z3::expr& expression, const Scope& outer) {
  z3::context& context = expression.ctx();
  Scope inner{outer.bound, {}};
  Terms variables;
  for (unsigned i = 0; i < Z3_get_quantifier_num_bound(context, expression); ++i) {
    variables.push_back(bank_.newVariable(
        nameOf(z3::symbol(context, Z3_get_quantifier_bound_name(context, expression, i))),
        sort(z3::sort(context, Z3_get_quantifier_bound_sort(context, expression, i)))));
  }
  append(inner.bound, variables);
  const Term body = term(expression.body(), inner);
  if (expression.is_forall()) return bank_.bind(Op::Forall, variables, body);
  if (expression.is_exists()) return negation(bank_.bind(Op::Forall, variables, negation(body)));
  // Z3's lambda is an array. All that is kept is that it depends on its free variables alone.
  Terms free = variablesOf(body);
  std::erase_if(free, [&](Term variable) { return holds(variables, variable); });
  const Symbol* symbol = bank_.newFunction("lambda", sortsOf(free), sort(expression.get_sort()));
  approximated_.insert(symbol);
  return bank_.make(symbol, free);
}

Term Importer::application(const z3::expr& expression, const Terms& arguments) {
  const z3::func_decl declaration = expression.decl();
  const Z3_decl_kind kind = declaration.decl_kind();
  const Sort range = sort(expression.get_sort());
  sawHiddenMeaning_ = sawHiddenMeaning_ || hasHiddenMeaning(kind);
  const bool known =
      kind == Z3_OP_UNINTERPRETED || kind == Z3_OP_DT_CONSTRUCTOR || kind == Z3_OP_DT_ACCESSOR;
  if (!known) {
    const Term result = interpreted(expression, arguments);
    return result ? result : approximate(declaration, arguments);
  }
  const Symbol* symbol = function(declaration);
  if (approximatedSorts_.contains(range)) approximated_.insert(symbol);
  if (kind != Z3_OP_UNINTERPRETED || !arguments.empty() || approximatedSorts_.contains(range)) {
    return bank_.make(symbol, arguments);
  }
  if (!variables_.contains(symbol)) {
    variables_[symbol] = bank_.newVariable(symbol->name, range);
    constants_.bind(variables_.at(symbol), bank_.make(symbol));
  }
  return variables_.at(symbol);
}

Term Importer::interpreted(const z3::expr& expression, const Terms& arguments) {
  const z3::func_decl declaration = expression.decl();
  const Z3_decl_kind kind = declaration.decl_kind();
  const Sort range = sort(expression.get_sort());
  if (expression.is_numeral() && range->isInt()) {
    return bank_.numeral(mpz_class(Z3_get_numeral_string(expression.ctx(), expression)));
  }
  if (const Term core = decodeCoreOperator(kind, arguments, bank_); core && core.sort() == range) {
    return core;
  }
  if (kind == Z3_OP_DT_IS || kind == Z3_OP_DT_RECOGNISER) {
    const z3::func_decl constructor(
        expression.ctx(), Z3_get_decl_func_decl_parameter(expression.ctx(), declaration, 0));
    return isBuiltBy(function(constructor), arguments[0]);
  }
  const Sort array = kind == Z3_OP_CONST_ARRAY || arguments.empty() ? range : arguments[0].sort();
  if (array->kind == SortKind::Array &&
      (kind == Z3_OP_SELECT || kind == Z3_OP_STORE || kind == Z3_OP_CONST_ARRAY)) {
    const Op op = kind == Z3_OP_SELECT  ? Op::Select
                  : kind == Z3_OP_STORE ? Op::Store
                                        : Op::ConstantArray;
    return bank_.make(bank_.builtin(op, sortsOf(arguments), range), arguments);
  }
  if (const auto literal = range->kind == SortKind::Theory ? literalOf(expression) : std::nullopt) {
    return bank_.make(bank_.builtin(Op::Theory, {}, range, *literal));
  }
  try {
    const std::string name = hasHiddenMeaning(kind) ? "" : spellOperator(declaration);
    const Symbol* symbol = name.empty() ? nullptr : solver_.theorySymbol(name, sortsOf(arguments));
    if (symbol == nullptr || symbol->range != range) return {};
    originals_.emplace(symbol, declaration);
    return bank_.make(symbol, arguments);
  } catch (const IllFormed&) {
    return {};
  }
}

// An associative operator has one declaration for any number of arguments.
Term Importer::approximate(const z3::func_decl& declaration, const Terms& arguments) {
  const Symbol* symbol = function(declaration);
  if (arguments.size() == symbol->domain.size()) return bank_.make(symbol, arguments);
  symbol = bank_.newFunction(symbol->name, sortsOf(arguments), symbol->range);
  originals_.emplace(symbol, declaration);
  approximated_.insert(symbol);
  return bank_.make(symbol, arguments);
}

}  // namespace cinch
