#include "prover/smt/encoding.h"

#include <algorithm>
#include <cctype>

#include "prover/smt/sequences.h"
#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxRemembered = 20000;

/// The width in `(_ BitVec 8)`, or zero for another sort.
unsigned bitWidth(const std::string& sort) {
  const std::string prefix = "(_ BitVec ";
  return sort.starts_with(prefix) ? static_cast<unsigned>(std::stoul(sort.substr(prefix.size())))
                                  : 0;
}

/// The value is built by a constructor that holds nothing of its own family.
Term hasNoParts(Term value) {
  const auto isPart = [&](Sort field) { return value.sort()->inFamily(field); };
  Terms tests;
  for (const Symbol* constructor : value.sort()->constructors) {
    if (std::ranges::none_of(constructor->domain, isPart))
      tests.push_back(isBuiltBy(constructor, value));
  }
  return disjunction(value.bank(), tests);
}

/// Bit-vectors are in the order of the numbers that they are, which Z3 finds out only bit by bit.
void addOrderOfLast(const z3::expr_vector& numbers, z3::expr_vector& conditions) {
  constexpr unsigned kMostCompared = 8;
  const z3::expr last = numbers.back();
  conditions.push_back(last >= 0);
  for (int i = 0; numbers.size() <= kMostCompared && i + 1 < static_cast<int>(numbers.size());
       ++i) {
    if (!z3::eq(numbers[i].arg(0).get_sort(), last.arg(0).get_sort())) continue;
    conditions.push_back((numbers[i] <= last) == z3::ule(numbers[i].arg(0), last.arg(0)));
    conditions.push_back((last <= numbers[i]) == z3::ule(last.arg(0), numbers[i].arg(0)));
  }
}

}  // namespace

std::optional<z3::expr> applyCoreOperator(Term term, const z3::expr_vector& arguments) {
  z3::context& context = arguments.ctx();
  switch (term.op()) {
    case Op::True: return context.bool_val(true);
    case Op::False: return context.bool_val(false);
    case Op::Numeral: return context.int_val(term.number().get_str().c_str());
    case Op::Not: return !arguments[0];
    case Op::And: return z3::mk_and(arguments);
    case Op::Or: return z3::mk_or(arguments);
    case Op::Equal: return z3::expr(context, Z3_mk_eq(context, arguments[0], arguments[1]));
    case Op::Ite: return z3::ite(arguments[0], arguments[1], arguments[2]);
    case Op::Add: return z3::sum(arguments);
    case Op::Scale: return arguments[0] * arguments[1];
    case Op::AtMost: return arguments[0] <= arguments[1];
    case Op::Select: return z3::select(arguments[0], arguments[1]);
    case Op::Store: return z3::store(arguments[0], arguments[1], arguments[2]);
    default: return std::nullopt;
  }
}

// The number keeps names apart; the stem is there for people who read an exported query.
z3::symbol Encoding::nameOf(const std::string& stem, std::uint32_t id) {
  std::string name = "c";
  name += std::to_string(id) + "_";
  for (const char c : stem) {
    if (static_cast<unsigned char>(c) < 128 && std::isalnum(c) != 0) name += c;
  }
  return context_.str_symbol(name.c_str());
}

z3::sort Encoding::encode(Sort sort) {
  if (const auto found = sorts_.find(sort); found != sorts_.end()) return found->second;
  z3::sort result(context_);
  if (sort->isBool()) {
    result = context_.bool_sort();
  } else if (sort->isNumeric()) {
    result = context_.int_sort();
  } else if (sort->isDatatype()) {
    declareFamily(sort);
    return sorts_.at(sort);
  } else if (sort->kind == SortKind::Array) {
    result = context_.array_sort(encode(sort->arguments[0]), encode(sort->arguments[1]));
  } else if (isSequence(sort)) {
    z3::sort element = encode(sort->arguments[0]);
    result = context_.seq_sort(element);
  } else if (sort->kind != SortKind::Theory) {
    result = context_.uninterpreted_sort(nameOf(sort->name, sort->id));
  } else if (const unsigned width = bitWidth(sort->name)) {
    result = context_.bv_sort(width);
  } else {
    const std::string script = "(declare-const x " + sort->name + ")(assert (= x x))";
    result = context_.parse_string(script.c_str())[0].arg(0).get_sort();
  }
  return sorts_.emplace(sort, result).first->second;
}

void Encoding::declareFamily(Sort datatype) {
  const std::vector<Sort>& family = datatype->family;
  std::vector<Z3_symbol> names;
  std::vector<Z3_constructor_list> lists;
  std::vector<std::pair<const Symbol*, Z3_constructor>> made;
  for (const Sort member : family) {
    std::vector<Z3_constructor> constructors;
    for (const Symbol* constructor : member->constructors) {
      std::vector<Z3_symbol> fields;
      std::vector<Z3_sort> sorts;
      std::vector<unsigned> references;
      for (const Symbol* selector : constructor->selectors) {
        const auto position = std::ranges::find(family, selector->range);
        fields.push_back(nameOf(selector->name, selector->id));
        sorts.push_back(position == family.end() ? Z3_sort(encode(selector->range)) : nullptr);
        references.push_back(
            position == family.end() ? 0 : static_cast<unsigned>(position - family.begin()));
      }
      constructors.push_back(Z3_mk_constructor(context_, nameOf(constructor->name, constructor->id),
                                               nameOf("is", constructor->tester->id),
                                               static_cast<unsigned>(fields.size()), fields.data(),
                                               sorts.data(), references.data()));
      made.emplace_back(constructor, constructors.back());
    }
    names.push_back(nameOf(member->name, member->id));
    lists.push_back(Z3_mk_constructor_list(context_, static_cast<unsigned>(constructors.size()),
                                           constructors.data()));
  }
  std::vector<Z3_sort> sorts(family.size());
  Z3_mk_datatypes(context_, static_cast<unsigned>(family.size()), names.data(), sorts.data(),
                  lists.data());
  for (Z3_constructor_list list : lists) Z3_del_constructor_list(context_, list);
  for (const auto& entry : made) Z3_del_constructor(context_, entry.second);
  context_.check_error();

  for (std::size_t i = 0; i < family.size(); ++i) {
    sorts_.emplace(family[i], z3::sort(context_, sorts[i]));
  }
  for (const auto& entry : made) {
    const Symbol* constructor = entry.first;
    const z3::sort& sort = sorts_.at(constructor->range);
    const auto index = static_cast<unsigned>(constructor->index);
    const auto keep = [&](const Symbol* symbol, Z3_func_decl declaration) {
      declarations_.emplace(symbol, z3::func_decl(context_, declaration));
    };
    keep(constructor, Z3_get_datatype_sort_constructor(context_, sort, index));
    keep(constructor->tester, Z3_get_datatype_sort_recognizer(context_, sort, index));
    for (const Symbol* selector : constructor->selectors) {
      keep(selector, Z3_get_datatype_sort_constructor_accessor(
                         context_, sort, index, static_cast<unsigned>(selector->index)));
    }
  }
}

const z3::func_decl& Encoding::declarationOf(const Symbol* symbol) {
  if (const auto found = declarations_.find(symbol); found != declarations_.end()) {
    return found->second;
  }
  z3::sort_vector domain(context_);
  for (const Sort sort : symbol->domain) domain.push_back(encode(sort));
  const z3::sort range = encode(symbol->range);
  // Encoding the sorts declares constructors, selectors and testers.
  if (!declarations_.contains(symbol)) {
    declarations_.emplace(symbol,
                          context_.function(nameOf(symbol->name, symbol->id), domain, range));
  }
  return declarations_.at(symbol);
}

z3::expr Encoding::encode(Term term, bool opaque) {
  TermMap<z3::expr>& known = expressions_.at(opaque ? 1 : 0);
  if (const auto found = known.find(term); found != known.end()) return found->second;
  z3::expr_vector arguments(context_);
  for (const Term argument : term.arguments()) arguments.push_back(encode(argument, opaque));
  const z3::expr result = apply(term, arguments, opaque);
  known.emplace(term, result);
  return result;
}

z3::expr Encoding::apply(Term term, const z3::expr_vector& arguments, bool opaque) {
  if (const auto core = applyCoreOperator(term, arguments)) return *core;
  switch (term.op()) {
    case Op::Multiply:
      if (opaque) break;
      return arguments[0] * arguments[1];
    case Op::Divide:
    case Op::Modulo: return division(term, arguments, opaque);
    case Op::Constructor:
      if (!term.sort()->isPeano()) break;
      return term.arity() == 0 ? context_.int_val(0) : arguments[0] + 1;
    case Op::Selector:
    case Op::Tester:
    case Op::Size:
      if (!term[0].sort()->isPeano()) break;
      return peano(term, arguments);
    case Op::ConstantArray:
      if (isOpaqueArray(term)) break;
      return z3::const_array(encode(term.sort()->arguments[0]), arguments[0]);
    case Op::Theory:
      if (isOpaqueArray(term)) break;
      return theory(term.symbol(), arguments);
    default: break;
  }
  return declarationOf(term.symbol())(arguments);
}

z3::expr Encoding::peano(Term term, const z3::expr_vector& arguments) {
  z3::expr number = arguments[0];
  if (term.is(Op::Size)) return number;
  if (term.is(Op::Tester)) return term.symbol()->owner->domain.empty() ? number == 0 : number != 0;
  return z3::ite(number >= 1, number - 1, declarationOf(term.symbol())(context_.int_val(0)));
}

z3::expr Encoding::division(Term term, const z3::expr_vector& arguments, bool opaque) {
  z3::expr exact =
      term.is(Op::Divide) ? arguments[0] / arguments[1] : z3::mod(arguments[0], arguments[1]);
  if (term[1].is(Op::Numeral) && term[1].number() != 0) return exact;
  const z3::expr unspecified = declarationOf(term.symbol())(arguments);
  return opaque ? unspecified : z3::ite(arguments[1] == 0, unspecified, exact);
}

z3::expr Encoding::theoryOperator(const std::string& name, const std::vector<Sort>& domain) {
  std::string call;
  z3::func_decl_vector declarations(context_);
  z3::expr_vector constants(context_);
  z3::expr_vector variables(context_);
  for (unsigned i = 0; i < domain.size(); ++i) {
    const std::string constant = "x" + std::to_string(i);
    call += " " + constant;
    const z3::sort sort = encode(domain[i]);
    constants.push_back(context_.constant(constant.c_str(), sort));
    declarations.push_back(constants.back().decl());
    variables.push_back(z3::expr(context_, Z3_mk_bound(context_, i, sort)));
  }
  call = domain.empty() ? name : "(" + name + call + ")";
  const std::string script = "(assert (= " + call + " " + call + "))";
  return context_.parse_string(script.c_str(), z3::sort_vector(context_), declarations)[0]
      .arg(0)
      .substitute(constants, variables);
}

z3::expr Encoding::theory(const Symbol* symbol, const z3::expr_vector& arguments) {
  const std::string& name = symbol->name;
  // Reading text costs Z3 a millisecond, and tests make bit-vector literals by the thousand.
  if (arguments.empty() && name.starts_with('#')) {
    const mpz_class number(name.substr(2), name[1] == 'x' ? 16 : 2);
    return context_.bv_val(number.get_str().c_str(), bitWidth(symbol->range->name));
  }
  if (arguments.empty() && isUsersSequence(symbol->range)) return z3::empty(encode(symbol->range));
  if (!theoryOperators_.contains(symbol)) {
    theoryOperators_.emplace(symbol, theoryOperator(name, symbol->domain));
  }
  z3::expr call = z3::expr(theoryOperators_.at(symbol)).substitute(arguments);
  if (name != "seq.nth" || !isUsersSequence(symbol->domain[0])) return call;
  // Two sorts may have one encoding, and must not share what lies outside their sequences.
  return z3::ite(0 <= arguments[1] && arguments[1] < arguments[0].length(), call,
                 declarationOf(symbol)(arguments));
}

void Encoding::addSideConditions(std::span<const Term> formulas, bool opaque,
                                 z3::expr_vector& conditions) {
  Terms roots(formulas.begin(), formulas.end());
  TermSet seen(256);
  bool lawsAdded = false;
  z3::expr_vector converted(context_);
  while (!roots.empty()) {
    const Term term = roots.back();
    roots.pop_back();
    if (term.isValue() || !seen.insert(term).second) continue;
    append(roots, term.arguments());
    if (isOpaqueArray(term) && !std::exchange(lawsAdded, true)) {
      for (const Term law : arrayLawsFor(formulas))
        conditions.push_back(encode(roots.emplace_back(law), opaque));
    }
    if (term.is(Op::Theory) && term.symbol()->name == "bv2nat") {
      converted.push_back(encode(term, opaque));
      addOrderOfLast(converted, conditions);
    }
    const bool size = term.is(Op::Size) && !term[0].sort()->isPeano();
    if (size && term[0].is(Op::Constructor)) {
      const Term fields = sizeFromFields(term[0]);
      conditions.push_back(encode(term, opaque) == encode(fields, opaque));
      roots.push_back(fields);
    } else if (size || (term.sort()->isPeano() && !term.is(Op::Constructor) && !term.is(Op::Ite))) {
      conditions.push_back(encode(term, opaque) >= 0);
      if (size) {
        conditions.push_back((encode(term, opaque) == 0) == encode(hasNoParts(term[0]), opaque));
      }
    }
  }
}

void Encoding::trim() {
  for (TermMap<z3::expr>& known : expressions_) {
    if (known.size() > kMaxRemembered) known.clear();
  }
}

}  // namespace cinch
