#include "integration/smtlib/signature.h"

#include <fmt/format.h>

#include <algorithm>

namespace cinch {
namespace {

/// Sorts that nest deeper come from a function that calls itself at ever larger sorts.
constexpr std::size_t kMaxSortDepth = 12;
constexpr std::size_t kIrregularDepth = 5;
constexpr std::size_t kIrregularInstances = 200;
constexpr std::size_t kMaxInstances = 2000;
constexpr std::size_t kMaxBitWidth = 1 << 16;

bool deeperThan(Sort sort, std::size_t depth) {
  return depth == 0 || std::ranges::any_of(sort->arguments,
                                           [&](Sort part) { return deeperThan(part, depth - 1); });
}

bool mentions(Sort sort, const std::string& parameter) {
  if (sort->kind == SortKind::Parameter) return sort->name == parameter;
  return std::ranges::any_of(sort->arguments, [&](Sort part) { return mentions(part, parameter); });
}

/// Whether `sort` applies one of `group` to something built from a parameter.
bool isIrregular(const SExpr& sort, const std::vector<SortTemplate*>& group,
                 const Names& parameters, bool inside) {
  if (!sort.isList()) return false;
  const auto parameter = [&](const SExpr& part) { return holds(parameters, part.text); };
  if (inside && std::ranges::any_of(sort.from(1), parameter)) return true;
  const bool member =
      sort.size() > 0 && std::ranges::find(group, sort[0].text, &SortTemplate::name) != group.end();
  return std::ranges::any_of(sort.from(1), [&](const SExpr& part) {
    return isIrregular(part, group, parameters, inside || member);
  });
}

const SExpr& nameOf(const SExpr& constructor) {
  return constructor.isList() ? constructor[0] : constructor;
}

}  // namespace

SortArguments bindSorts(const Names& parameters, const std::vector<Sort>& arguments) {
  SortArguments bound;
  for (std::size_t i = 0; i < parameters.size(); ++i) bound[parameters[i]] = arguments[i];
  return bound;
}

SortTemplate& Signature::declareSort(const SExpr& name, SortTemplate sort) {
  sort.name = name.symbol();
  if (sorts_.contains(sort.name) || sort.name == "Int" || sort.name == "Bool") {
    name.fail(fmt::format("the sort '{}' is already declared", sort.name));
  }
  declared_.emplace_back(sort.name, true);
  return *(sorts_[name.text] = &sortTemplates_.emplace_back(std::move(sort)));
}

FunctionTemplate& Signature::declareFunction(const SExpr& name, FunctionTemplate function) {
  if (function.name.empty()) function.name = name.symbol();
  std::vector<FunctionTemplate*>& overloads = functions_[function.name];
  for (const FunctionTemplate* earlier : overloads) {
    const bool parts = earlier->datatype != nullptr && function.datatype != nullptr;
    const bool same =
        earlier->domain == function.domain && (!parts || earlier->range == function.range);
    if (same && earlier->kind != FunctionTemplate::Kind::Tester &&
        function.kind != FunctionTemplate::Kind::Tester) {
      name.fail(fmt::format("'{}' is already declared", function.name));
    }
  }
  declared_.emplace_back(function.name, false);
  overloads.push_back(&functionTemplates_.emplace_back(std::move(function)));
  return *overloads.back();
}

void Signature::pop() {
  for (; declared_.size() > scopes_.back(); declared_.pop_back()) {
    const auto& [name, isSort] = declared_.back();
    if (isSort) {
      sorts_.erase(name);
    } else {
      functions_.at(name).pop_back();
    }
  }
  scopes_.pop_back();
}

std::span<FunctionTemplate* const> Signature::functionsNamed(const std::string& name) const {
  const auto found = functions_.find(name);
  return found == functions_.end() ? std::span<FunctionTemplate* const>() : found->second;
}

SortArguments Signature::rigid(const Names& parameters) {
  SortArguments arguments;
  for (const std::string& name : parameters) {
    arguments[name] = bank_.sort(SortKind::Parameter, name);
  }
  return arguments;
}

Sort Signature::readSort(const SExpr& sort, const SortArguments& arguments) {
  if (!sort.isList()) {
    const auto bound = arguments.find(sort.symbol());
    return bound != arguments.end() ? bound->second : readNamedSort(sort, sort.text, {});
  }
  if (sort.startsWith("_")) {
    if (!sort[1].is("BitVec")) return readNamedSort(sort, "", {});
    sort.expectSize(3, "(_ BitVec WIDTH)");
    const std::size_t width = sort[2].number();
    if (width == 0 || width > kMaxBitWidth) {
      sort[2].fail(fmt::format("a width is from 1 to {}", kMaxBitWidth));
    }
    return bank_.sort(SortKind::Theory, fmt::format("(_ BitVec {})", width));
  }
  std::vector<Sort> parts;
  for (const SExpr& part : sort.from(1)) parts.push_back(readSort(part, arguments));
  return readNamedSort(sort, sort[0].symbol(), parts);
}

Sort Signature::readNamedSort(const SExpr& sort, const std::string& name,
                              const std::vector<Sort>& arguments) {
  if (const auto found = sorts_.find(name); found != sorts_.end()) {
    SortTemplate& source = *found->second;
    // Before SMT-LIB 2.6, a datatype could leave out its parameters when it named itself.
    if (arguments.empty() && !unsealed_.empty() &&
        unsealed_.back()->arguments.size() == source.parameters.size()) {
      return instantiate(source, unsealed_.back()->arguments);
    }
    if (arguments.size() != source.parameters.size()) {
      sort.fail(fmt::format("the sort '{}' takes {} arguments, not {}", name,
                            source.parameters.size(), arguments.size()));
    }
    return instantiate(source, arguments);
  }
  if (arguments.empty() && name == "Int") return bank_.intSort();
  if (arguments.empty() && name == "Bool") return bank_.boolSort();
  if (arguments.empty() && (name == "Real" || name == "String")) {
    return bank_.sort(SortKind::Theory, name);
  }
  if (arguments.size() >= 2 && name == "Array") {
    // Z3's array with several indexes is an array of arrays.
    Sort array = arguments.back();
    for (std::size_t i = arguments.size() - 1; i-- > 0;) {
      array = bank_.sort(SortKind::Array, name, {arguments[i], array});
    }
    return array;
  }
  if (arguments.size() >= 2 && (name == "=>" || name == "->")) {
    return bank_.sort(SortKind::Function, "=>", arguments);
  }
  try {
    return solver_.theorySort(sort.str());
  } catch (const IllFormed&) {
    sort.fail(fmt::format("unknown sort '{}'", sort.str()));
  }
}

Sort Signature::instantiate(SortTemplate& sort, const std::vector<Sort>& arguments) {
  if (const auto found = sort.instances.find(arguments); found != sort.instances.end()) {
    return found->second;
  }
  if (sort.kind == SortTemplate::Kind::Alias) {
    const Sort meant = readSort(*sort.alias, bindSorts(sort.parameters, arguments));
    return sort.instances[arguments] = meant;
  }
  // A declared sort gets a node of its own, for its name may be declared again after a `pop`.
  SortNode* node = bank_.newDatatype(sort.name, arguments);
  sort.instances[arguments] = node;
  sources_[node] = &sort;
  const bool cut =
      sort.irregular &&
      (sort.instances.size() > kIrregularInstances ||
       std::ranges::any_of(arguments, [](Sort part) { return deeperThan(part, kIrregularDepth); }));
  if (cut) cutSorts_.push_back(node);
  if (cut || sort.kind == SortTemplate::Kind::Declared) {
    node->kind = SortKind::Declared;
    return node;
  }
  const bool outermost = unsealed_.empty();
  unsealed_.push_back(node);
  try {
    addConstructors(sort, node);
    if (outermost) sealDatatypes(std::exchange(unsealed_, {}));
  } catch (...) {
    unsealed_.clear();
    throw;
  }
  return node;
}

void Signature::addConstructors(const SortTemplate& source, SortNode* datatype) {
  const SortArguments arguments = bindSorts(source.parameters, datatype->arguments);
  for (const SExpr& constructor : source.constructors) {
    std::vector<Field> fields;
    for (const SExpr& field : constructor.from(1)) {
      field.expectSize(2, "a field: (SELECTOR SORT)");
      fields.push_back({field[0].symbol(), readSort(field[1], arguments)});
    }
    bank_.addConstructor(datatype, nameOf(constructor).symbol(), fields);
  }
}

void Signature::completeDatatypes(const std::vector<SortTemplate*>& datatypes) {
  bool irregular = false;
  for (const SortTemplate* datatype : datatypes) {
    for (const SExpr& constructor : datatype->constructors) {
      for (const SExpr& field : constructor.from(1)) {
        irregular = irregular || isIrregular(field[1], datatypes, datatype->parameters, false);
      }
    }
  }
  for (SortTemplate* datatype : datatypes) datatype->irregular = irregular;
  for (SortTemplate* datatype : datatypes) declareParts(*datatype);
}

void Signature::declareParts(SortTemplate& datatype) {
  using Kind = FunctionTemplate::Kind;
  std::vector<Sort> parameters;
  for (const std::string& name : datatype.parameters) {
    parameters.push_back(bank_.sort(SortKind::Parameter, name));
  }
  instantiate(datatype, parameters);
  for (std::size_t index = 0; index < datatype.constructors.size(); ++index) {
    const SExpr& written = datatype.constructors[index];
    const auto declare = [&](const SExpr& name, Kind kind, std::size_t field) {
      FunctionTemplate part{kind, "", datatype.parameters};
      if (kind == Kind::Tester) part.name = "is-" + name.symbol();
      part.datatype = &datatype;
      part.constructor = index;
      part.field = field;
      const Symbol* symbol = instantiate(part, parameters);
      part.domain = symbol->domain;
      part.range = symbol->range;
      part.instances.clear();
      declareFunction(name, std::move(part));
    };
    declare(nameOf(written), Kind::Constructor, 0);
    declare(nameOf(written), Kind::Tester, 0);
    for (std::size_t field = 1; field < written.size(); ++field) {
      declare(written[field][0], Kind::Selector, field - 1);
    }
  }
}

bool Signature::unify(Sort pattern, Sort sort, SortArguments& arguments) {
  if (pattern->kind == SortKind::Parameter) {
    return arguments.try_emplace(pattern->name, sort).first->second == sort;
  }
  if (pattern->arguments.empty()) return pattern == sort;
  // A datatype that is cut short is a declared sort.
  const auto kindOf = [](Sort own) {
    return own->kind == SortKind::Declared ? SortKind::Datatype : own->kind;
  };
  return kindOf(pattern) == kindOf(sort) && pattern->name == sort->name &&
         std::ranges::equal(pattern->arguments, sort->arguments,
                            [&](Sort a, Sort b) { return unify(a, b, arguments); });
}

Sort Signature::instantiate(Sort pattern, const SortArguments& arguments) {
  if (pattern->kind == SortKind::Parameter) {
    const auto bound = arguments.find(pattern->name);
    return bound == arguments.end() ? nullptr : bound->second;
  }
  if (pattern->arguments.empty()) return pattern;
  std::vector<Sort> parts;
  for (const Sort part : pattern->arguments) {
    parts.push_back(instantiate(part, arguments));
    if (parts.back() == nullptr) return nullptr;
  }
  const auto source = sources_.find(pattern);
  return source != sources_.end() ? instantiate(*source->second, parts)
                                  : bank_.sort(pattern->kind, pattern->name, parts);
}

const Symbol* Signature::instantiate(FunctionTemplate& function,
                                     const std::vector<Sort>& arguments) {
  using Kind = FunctionTemplate::Kind;
  if (const auto found = function.instances.find(arguments); found != function.instances.end()) {
    return found->second;
  }
  if (function.instances.size() > kMaxInstances ||
      std::ranges::any_of(arguments, [](Sort sort) { return deeperThan(sort, kMaxSortDepth); })) {
    throw PolymorphicRecursion();
  }
  if (function.datatype != nullptr) {
    const Sort datatype = instantiate(*function.datatype, arguments);
    if (!datatype->isDatatype()) throw PolymorphicRecursion();
    const Symbol* constructor = datatype->constructors[function.constructor];
    if (function.kind == Kind::Selector) {
      return function.instances[arguments] = constructor->selectors[function.field];
    }
    return function.instances[arguments] =
               function.kind == Kind::Tester ? constructor->tester : constructor;
  }
  const SortArguments bound = bindSorts(function.parameters, arguments);
  std::vector<Sort> domain;
  for (const Sort sort : function.domain) domain.push_back(instantiate(sort, bound));
  Symbol* symbol = bank_.newFunction(function.name, domain, instantiate(function.range, bound));
  symbol->ambiguous = std::ranges::any_of(function.parameters, [&](const std::string& parameter) {
    return std::ranges::none_of(function.domain,
                                [&](Sort sort) { return mentions(sort, parameter); });
  });
  instances_.push_back({&function, arguments, symbol});
  return function.instances[arguments] = symbol;
}

}  // namespace cinch
