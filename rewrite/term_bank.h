// Makes and owns all sorts, symbols and terms. Equal terms are one object, so they compare as
// handles.
#pragma once

#include <deque>
#include <map>
#include <memory_resource>
#include <stdexcept>
#include <tuple>

#include "rewrite/term.h"

namespace cinch {

/// Thrown on an attempt to build something that has no meaning, such as an ill-sorted term.
struct IllFormed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Field {
  std::string name;
  Sort sort;
};

/// Owns sorts, symbols and terms, and shares equal ones. It belongs to one thread.
class TermBank {
 public:
  TermBank();
  TermBank(const TermBank&) = delete;
  TermBank& operator=(const TermBank&) = delete;

  Sort boolSort() const { return bool_; }
  Sort intSort() const { return int_; }
  /// The one sort with this kind, name and arguments. Not for datatypes.
  Sort sort(SortKind kind, const std::string& name, const std::vector<Sort>& arguments = {});

  /// Starts a datatype. Give it constructors, and then seal it with those it is recursive with.
  SortNode* newDatatype(std::string name, std::vector<Sort> arguments);
  Symbol* addConstructor(SortNode* datatype, std::string name, const std::vector<Field>& fields);

  Symbol* newFunction(std::string name, std::vector<Sort> domain, Sort range);
  /// Makes a function an inductive predicate, once. `defineInductively` is the way to call it.
  void setRules(const Symbol* predicate, std::vector<InductiveRule> rules);
  bool hasRules() const { return hasRules_; }
  /// The one operator with this signature. `name` tells theory operators apart.
  const Symbol* builtin(Op op, const std::vector<Sort>& domain, Sort range,
                        const std::string& name = "");
  const Symbol* sizeFunction(Sort datatype) { return builtin(Op::Size, {datatype}, int_); }

  /// Checks the sorts of the arguments.
  Term make(const Symbol* symbol, std::span<const Term> arguments = {});
  Term make(const Symbol* symbol, std::initializer_list<Term> arguments) {
    return make(symbol, std::span(arguments.begin(), arguments.size()));
  }
  /// A logical or arithmetic operator, applied as it stands.
  Term make(Op op, std::span<const Term> arguments);
  Term make(Op op, std::initializer_list<Term> arguments) {
    return make(op, std::span(arguments.begin(), arguments.size()));
  }

  Term truth(bool value) const { return value ? true_ : false_; }
  Term numeral(const mpz_class& value);
  Term element(Sort sort, std::size_t index);
  Term newVariable(std::string name, Sort sort);
  /// The variables in which lemmas are stated, so that lemmas which differ in names are equal.
  Term standardVariable(Sort sort, std::size_t index);
  /// For a term that is renamed before it becomes part of a goal. A bank never frees a term, and
  /// with these the same work makes the same terms again.
  Term scratchVariable(Sort sort, std::size_t index);
  /// The variable that stands for `selector(subject)` in a case split on `subject`.
  Term fieldVariable(const Symbol* selector, Term subject);

  /// Variables for those that `binder` binds. They are the same at each call, and no other term
  /// has them.
  const Terms& boundVariables(Term binder);

  /// `op` is `Closure` or `Forall`. Binders that differ only in names share a symbol.
  Term bind(Op op, const Terms& bound, Term body);

 private:
  struct Key {
    const Symbol* symbol;
    std::span<const Term> arguments;
    std::uint32_t hash;
  };
  struct Hash {
    std::size_t operator()(Term term) const { return term.hash(); }
    std::size_t operator()(const Key& key) const { return key.hash; }
  };
  struct Same {
    using is_transparent = void;
    bool operator()(Term a, Term b) const { return a == b; }
    bool operator()(Term term, const Key& key) const;
  };
  using SortKey = std::tuple<SortKind, std::string, std::vector<Sort>>;
  using SymbolKey = std::tuple<Op, std::string, std::vector<Sort>, Sort>;

  SortNode* newSort(SortKind kind, std::string name, std::vector<Sort> arguments);
  Symbol* newSymbol(Op op, std::string name, std::vector<Sort> domain, Sort range);
  const Symbol* coreOperator(Op op, Sort operand);
  Term intern(const Key& key);
  Term binderVariable(Sort sort, std::size_t index);
  const Symbol* binder(Op op, const Terms& captured, const Terms& bound, Term body,
                       const Terms& named);

  std::pmr::monotonic_buffer_resource memory_;
  std::deque<SortNode> sorts_;
  std::deque<Symbol> symbols_;
  tsl::robin_set<Term, Hash, Same> terms_;
  std::map<SortKey, Sort> sharedSorts_;
  std::map<SymbolKey, const Symbol*> builtins_;
  tsl::robin_map<std::uint64_t, const Symbol*> coreOperators_;
  std::map<mpz_class, Term> numerals_;
  std::map<std::pair<Sort, std::size_t>, Term> elements_, standardVariables_, scratchVariables_,
      binderVariables_;
  std::map<std::tuple<Op, Terms, Terms, Term>, const Symbol*> binders_;
  TermMap<Term> fieldVariables_;
  std::map<Term, Terms> boundVariables_;
  Sort bool_ = nullptr;
  Sort int_ = nullptr;
  Term true_, false_;
  bool hasRules_ = false;
};

/// The constructor that puts one element before a list, if `sort` is a list.
const Symbol* consOf(Sort sort);

/// Works out the families, base constructors and Peano shapes of datatypes declared together.
/// Throws if one has no finite value, or is recursive through a function or an array.
void sealDatatypes(const std::vector<SortNode*>& datatypes);

}  // namespace cinch
