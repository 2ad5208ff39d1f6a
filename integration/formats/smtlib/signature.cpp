#include "integration/formats/smtlib/signature.h"

#include <fmt/format.h>

#include <algorithm>

namespace cinch {
namespace {

/// Sorts that nest deeper come from a function that calls itself at ever larger sorts.
constexpr std::size_t kMaxSortDepth = 12;
constexpr std::size_t kMaxInstances = 2000;

bool mentions(Sort sort, const std::string& parameter) {
  if (sort->kind == SortKind::Parameter) return sort->name == parameter;
  return std::ranges::any_of(sort->arguments, [&](Sort part) { return mentions(part, parameter); });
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

FunctionTemplate& Signature::addFunction(FunctionTemplate function) {
  return functionTemplates_.emplace_back(std::move(function));
}

FunctionTemplate& Signature::declareFunction(const SExpr& name, FunctionTemplate function) {
  if (function.name.empty()) function.name = name.symbol();
  FunctionTemplate& kept = addFunction(std::move(function));
  nameFunction(name, kept);
  return kept;
}

void Signature::nameFunction(const SExpr& name, FunctionTemplate& function) {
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
  overloads.push_back(&function);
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
  const auto& functions = view_ != nullptr ? view_->functions : functions_;
  const auto found = functions.find(name);
  return found == functions.end() ? std::span<FunctionTemplate* const>() : found->second;
}

SortTemplate* Signature::sortNamed(const std::string& name) const {
  const auto& sorts = view_ != nullptr ? view_->sorts : sorts_;
  const auto found = sorts.find(name);
  return found == sorts.end() ? nullptr : found->second;
}

bool Signature::isSortParameter(const std::string& name) const {
  const SortTemplate* sort = sortNamed(name);
  return sort != nullptr && sort->kind == SortTemplate::Kind::Parameter;
}

NameView Signature::viewOf(const SExpr& text) const {
  NameView view;
  addNames(text, view);
  return view;
}

void Signature::addNames(const SExpr& text, NameView& view) const {
  for (const SExpr& item : text.items) addNames(item, view);
  if (!text.isSymbol()) return;
  if (SortTemplate* sort = sortNamed(text.text)) view.sorts[text.text] = sort;
  for (const std::string& name : {text.text, "is-" + text.text}) {
    const auto functions = functionsNamed(name);
    view.functions[name].assign(functions.begin(), functions.end());
  }
}

const FunctionInstance* Signature::instanceOf(const Symbol* function) const {
  const auto found = positions_.find(function);
  return found == positions_.end() ? nullptr : &instances_[found->second];
}

SortArguments Signature::rigid(const Names& parameters) {
  SortArguments arguments;
  for (const std::string& name : parameters) {
    arguments[name] = bank_.sort(SortKind::Parameter, name);
  }
  return arguments;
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
  positions_[symbol] = instances_.size();
  instances_.push_back({&function, arguments, symbol});
  return function.instances[arguments] = symbol;
}

}  // namespace cinch
