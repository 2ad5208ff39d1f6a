#include "rewrite/term_bank.h"

#include <algorithm>
#include <cctype>

#include "rewrite/substitution.h"

namespace cinch {
namespace {

constexpr std::uint32_t kMaxSize = 1U << 30;

bool isVariadic(Op op) {
  return op == Op::And || op == Op::Or || op == Op::Add;
}

bool isValueHead(const Symbol* symbol) {
  switch (symbol->op) {
    case Op::Numeral:
    case Op::True:
    case Op::False:
    case Op::Constructor: return true;
    default: return false;
  }
}

void checkSorts(const Symbol* symbol, std::span<const Term> arguments) {
  const bool variadic = isVariadic(symbol->op);
  bool good = variadic ? arguments.size() >= 2 : arguments.size() == symbol->domain.size();
  for (std::size_t i = 0; good && i < arguments.size(); ++i) {
    good = arguments[i].sort() == symbol->domain[variadic ? 0 : i];
  }
  if (!good || (symbol->op == Op::Scale && !arguments[0].is(Op::Numeral))) {
    throw IllFormed("ill-sorted arguments for '" + symbol->name + "'");
  }
}

std::string standardName(Sort sort, std::size_t index) {
  static constexpr std::string_view kItems = "xyzuvw";
  std::string_view letters = kItems;
  if (sort->isPeano()) letters = "nmkl";
  if (sort->isInt()) letters = "ijhd";
  if (sort->isBool()) letters = "bc";
  if (sort->kind == SortKind::Function) letters = "fg";
  std::string name(1, letters[index % letters.size()]);
  if (sort->isContainer()) name += 's';
  return index < letters.size() ? name : name + std::to_string(index / letters.size());
}

bool isPartOf(Sort part, Sort whole) {
  return part == whole ||
         std::ranges::any_of(whole->arguments, [&](Sort sort) { return isPartOf(part, sort); });
}

/// A variable or a chain of selectors on one: what a binder captures whole.
Term rootOfPath(Term term) {
  while (term.is(Op::Selector)) term = term[0];
  return term.is(Op::Variable) ? term : Term();
}

}  // namespace

TermBank::TermBank() {
  bool_ = sort(SortKind::Bool, "Bool");
  int_ = sort(SortKind::Int, "Int");
  true_ = make(builtin(Op::True, {}, bool_));
  false_ = make(builtin(Op::False, {}, bool_));
}

SortNode* TermBank::newSort(SortKind kind, std::string name, std::vector<Sort> arguments) {
  SortNode& node = sorts_.emplace_back();
  node.bank = this;
  node.id = static_cast<std::uint32_t>(sorts_.size());
  node.kind = kind;
  node.name = std::move(name);
  node.arguments = std::move(arguments);
  return &node;
}

Sort TermBank::sort(SortKind kind, const std::string& name, const std::vector<Sort>& arguments) {
  Sort& shared = sharedSorts_[{kind, name, arguments}];
  if (shared == nullptr) shared = newSort(kind, name, arguments);
  return shared;
}

SortNode* TermBank::newDatatype(std::string name, std::vector<Sort> arguments) {
  return newSort(SortKind::Datatype, std::move(name), std::move(arguments));
}

Symbol* TermBank::newSymbol(Op op, std::string name, std::vector<Sort> domain, Sort range) {
  Symbol& symbol = symbols_.emplace_back();
  symbol.bank = this;
  symbol.id = static_cast<std::uint32_t>(symbols_.size());
  symbol.op = op;
  symbol.name = std::move(name);
  symbol.domain = std::move(domain);
  symbol.range = range;
  return &symbol;
}

Symbol* TermBank::addConstructor(SortNode* datatype, std::string name,
                                 const std::vector<Field>& fields) {
  Symbol* constructor = newSymbol(Op::Constructor, name, {}, datatype);
  constructor->index = datatype->constructors.size();
  datatype->constructors.push_back(constructor);
  Symbol* tester = newSymbol(Op::Tester, std::move(name), {datatype}, bool_);
  tester->owner = constructor;
  constructor->tester = tester;
  for (const Field& field : fields) {
    Symbol* selector = newSymbol(Op::Selector, field.name, {datatype}, field.sort);
    selector->owner = constructor;
    selector->index = constructor->selectors.size();
    constructor->selectors.push_back(selector);
    constructor->domain.push_back(field.sort);
  }
  constructor->ambiguous =
      std::ranges::any_of(datatype->arguments,
                          [&](Sort argument) {
                            return std::ranges::none_of(fields, [&](const Field& field) {
                              return isPartOf(argument, field.sort);
                            });
                          }) ||
      (fields.size() == 1 && datatype->arguments.size() > 1);
  return constructor;
}

Symbol* TermBank::newFunction(std::string name, std::vector<Sort> domain, Sort range) {
  return newSymbol(Op::Function, std::move(name), std::move(domain), range);
}

void TermBank::setRules(const Symbol* predicate, std::vector<InductiveRule> rules) {
  CINCH_ASSERT(predicate->derivation == nullptr && predicate->range->isBool());
  SortNode* steps = newDatatype(predicate->name + ".step", predicate->domain);
  for (const InductiveRule& rule : rules) {
    std::vector<Field> fields;
    for (const Term variable : rule.variables) {
      fields.push_back({rule.name + "." + std::to_string(fields.size()), variable.sort()});
    }
    addConstructor(steps, rule.name, fields);
  }
  addConstructor(steps, predicate->name + ".none", {});
  sealDatatypes({steps});
  Symbol* derivation = newFunction(predicate->name + ".derivation", predicate->domain, steps);
  derivation->owner = predicate;
  Symbol& own = symbols_[predicate->id - 1];
  own.rules = std::move(rules);
  own.derivation = derivation;
  hasRules_ = true;
}

const Symbol* TermBank::builtin(Op op, const std::vector<Sort>& domain, Sort range,
                                const std::string& name) {
  const Symbol*& shared = builtins_[{op, name, domain, range}];
  if (shared == nullptr) shared = newSymbol(op, name, domain, range);
  return shared;
}

const Symbol* TermBank::coreOperator(Op op, Sort operand) {
  const std::uint64_t key = std::uint64_t{operand->id} * 61 + static_cast<std::uint64_t>(op);
  const Symbol*& shared = coreOperators_[key];
  if (shared != nullptr) return shared;
  switch (op) {
    case Op::Not:
    case Op::And:
    case Op::Or: return shared = builtin(op, {bool_}, bool_);
    case Op::Equal: return shared = builtin(op, {operand, operand}, bool_);
    case Op::Ite: return shared = builtin(op, {bool_, operand, operand}, operand);
    case Op::AtMost: return shared = builtin(op, {int_, int_}, bool_);
    case Op::Add:
    case Op::Scale:
    case Op::Multiply:
    case Op::Divide:
    case Op::Modulo: return shared = builtin(op, {int_, int_}, int_);
    default: throw IllFormed("not a core operator");
  }
}

Term TermBank::make(Op op, std::span<const Term> arguments) {
  return make(coreOperator(op, arguments.back().sort()), arguments);
}

bool TermBank::Same::operator()(Term term, const Key& key) const {
  return term.symbol() == key.symbol && std::ranges::equal(term.arguments(), key.arguments);
}

Term TermBank::make(const Symbol* symbol, std::span<const Term> arguments) {
  constexpr std::uint64_t kMix = 0x9E3779B97F4A7C15;
  std::uint64_t hash = symbol->id * kMix;
  for (const Term argument : arguments) hash = ((hash >> 29) ^ hash ^ argument.id()) * kMix;
  const Key key{symbol, arguments, static_cast<std::uint32_t>(hash >> 32)};
  const auto found = terms_.find(key);
  return found != terms_.end() ? *found : intern(key);
}

Term TermBank::intern(const Key& key) {
  checkSorts(key.symbol, key.arguments);
  std::pmr::polymorphic_allocator<> allocator(&memory_);
  Term* arguments = allocator.allocate_object<Term>(key.arguments.size());
  std::ranges::uninitialized_copy(key.arguments, std::span(arguments, key.arguments.size()));
  const Op op = key.symbol->op;
  Term::Node node{
      .symbol = key.symbol,
      .arguments = arguments,
      .arity = static_cast<std::uint32_t>(key.arguments.size()),
      .id = static_cast<std::uint32_t>(terms_.size()),
      .size = 1,
      .depth = 1,
      .hash = key.hash,
      .op = op,
      .ground = op != Op::Variable,
      .value = isValueHead(key.symbol),
      .calls = op == Op::Function || op == Op::Apply || op == Op::Forall || op == Op::Skolem};
  for (const Term argument : key.arguments) {
    node.size = std::min(kMaxSize, node.size + argument.size());
    node.depth = std::max(node.depth, argument.depth() + 1);
    node.ground = node.ground && argument.isGround();
    node.value = node.value && argument.isValue();
    node.calls = node.calls || argument.hasCalls();
  }
  const Term term(allocator.new_object<Term::Node>(node));
  terms_.insert(term);
  return term;
}

Term TermBank::numeral(const mpz_class& value) {
  Term& shared = numerals_[value];
  if (!shared) {
    Symbol* symbol = newSymbol(Op::Numeral, "", {}, int_);
    symbol->number = value;
    shared = make(symbol);
  }
  return shared;
}

Term TermBank::element(Sort sort, std::size_t index) {
  Term& shared = elements_[{sort, index}];
  if (!shared) {
    Symbol* symbol = newSymbol(Op::Element, "", {}, sort);
    symbol->index = index;
    shared = make(symbol);
  }
  return shared;
}

Term TermBank::newVariable(std::string name, Sort sort) {
  return make(newSymbol(Op::Variable, std::move(name), {}, sort));
}

Term TermBank::standardVariable(Sort sort, std::size_t index) {
  Term& shared = standardVariables_[{sort, index}];
  if (!shared) shared = newVariable(standardName(sort, index), sort);
  return shared;
}

Term TermBank::scratchVariable(Sort sort, std::size_t index) {
  Term& shared = scratchVariables_[{sort, index}];
  if (!shared) shared = newVariable("x", sort);
  return shared;
}

Term TermBank::binderVariable(Sort sort, std::size_t index) {
  Term& shared = binderVariables_[{sort, index}];
  if (!shared) shared = newVariable("x", sort);
  return shared;
}

Term TermBank::fieldVariable(const Symbol* selector, Term subject) {
  const Term path = make(selector, {subject});
  if (const auto found = fieldVariables_.find(path); found != fieldVariables_.end()) {
    return found->second;
  }
  const bool smaller = subject.is(Op::Variable) && selector->range == subject.sort();
  std::string name = smaller ? subject.symbol()->name : standardName(selector->range, 0);
  if (const Symbol* predicate = subject.is(Op::Function) ? subject.symbol()->owner : nullptr)
    name = predicate->rules[selector->owner->index].variables[selector->index].symbol()->name;
  return fieldVariables_[path] = newVariable(std::move(name), selector->range);
}

const Terms& TermBank::boundVariables(Term binder) {
  Terms& variables = boundVariables_[binder];
  const Symbol* symbol = binder.symbol();
  for (std::size_t i = variables.size(); i < symbol->bound.size(); ++i) {
    variables.push_back(newVariable(symbol->boundNames[i], symbol->bound[i].sort()));
  }
  return variables;
}

const Symbol* TermBank::binder(Op op, const Terms& captured, const Terms& bound, Term body,
                               const Terms& named) {
  const Symbol*& shared = binders_[{op, captured, bound, body}];
  if (shared != nullptr) return shared;
  std::vector<Sort> rank = sortsOf(bound);
  rank.push_back(body.sort());
  const Sort range = op == Op::Forall ? bool_ : sort(SortKind::Function, "=>", rank);
  Symbol* symbol = newSymbol(op, "", sortsOf(captured), range);
  symbol->captured = captured;
  symbol->bound = bound;
  symbol->body = body;
  for (const Term variable : named) {
    symbol->boundNames.push_back(variable.symbol()->name);
    if (op != Op::Forall) continue;
    Symbol* skolem =
        newSymbol(Op::Skolem, "some-" + variable.symbol()->name, symbol->domain, variable.sort());
    skolem->owner = symbol;
    skolem->index = symbol->skolems.size();
    symbol->skolems.push_back(skolem);
  }
  return shared = symbol;
}

Term TermBank::bind(Op op, const Terms& bound, Term body) {
  TermMap<Term> renaming;
  Terms standardBound;
  for (const Term variable : bound) {
    standardBound.push_back(binderVariable(variable.sort(), standardBound.size()));
    renaming[variable] = standardBound.back();
  }
  Terms arguments;
  Terms captured;
  visit(body, [&](Term term) {
    const Term root = rootOfPath(term);
    if (!root || holds(bound, root)) return !term.isGround();
    arguments.push_back(term);
    captured.push_back(binderVariable(term.sort(), bound.size() + captured.size()));
    renaming[term] = captured.back();
    return false;
  });
  return make(binder(op, captured, standardBound, replace(body, renaming), bound), arguments);
}

}  // namespace cinch
