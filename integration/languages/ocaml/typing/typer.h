// Hindley-Milner inference. The expected type goes down into an expression, so that an error points
// at the part that is wrong and a known type picks among constructors and fields of one name.
// Each member throws `InputError`.
#pragma once

#include "integration/languages/ocaml/typing/scope.h"

namespace cinch::ocaml {

class Typer {
 public:
  Typer();

  /// The items must outlive it, and stay where they are.
  void addPrelude(std::vector<Item>& items);
  void add(std::vector<Item>& items);
  /// In the scope at the end of what has been added.
  void infer(Expr& expression);
  /// A variable for each of the program's own values that can be named at its end.
  std::vector<Expr> exported();

  /// Those of the top level and of its modules, in order.
  const std::vector<const Definition*>& definitions() const { return definitions_; }
  const Declaration& exceptions() const { return *exceptions_; }

 private:
  using Variables = std::vector<Binder*>;

  // items.cpp
  /// Returns what they define.
  Entries addItems(std::vector<Item>& items);
  void addTypes(const Item& item);
  void addExternal(const Item& item);
  /// The function of the prelude that `primitive` is at the type of `external`, or null.
  const Binder* originalOf(const Binder& external, const std::string& primitive);
  void addExported(const Entries& entries, std::vector<std::string> modules,
                   std::vector<Expr>& all);
  Declaration& declare(const std::string& name, verifier::Kind kind, std::size_t arity);
  void define(Declaration& declaration, const TypeDefinition& definition);
  Ty* typeOf(const TypeSyntax& syntax);
  Member memberOf(const MemberSyntax& syntax);

  // bindings.cpp
  void bind(Bindings& bindings);
  void inferDefinition(Definition& definition, Variables& variables);
  void check(Pattern& pattern, Ty* expected, Variables& variables);
  void checkEither(Pattern& pattern, Ty* expected, Variables& variables);
  void checkRecord(Pattern& pattern, Ty* expected, Variables& variables);
  void check(std::vector<Case>& cases, Ty* subject, Ty* result);
  void show(const Variables& variables);
  bool isValue(const Expr& expression) const;

  // expressions.cpp
  void check(Expr& expression, Ty* expected);
  Ty* inferred(Expr& expression);
  void checkVariable(Expr& variable, Ty* expected);
  /// Its type, with new variables for its generics.
  Ty* instantiated(const Binder& binder, std::vector<Ty*>& instance);
  void checkApplication(Expr& application, Ty* expected);
  void checkRecord(Expr& record, Ty* expected);
  void checkField(Expr& access, Ty* expected);
  void require(Ty* found, Ty* expected, std::size_t offset, bool inPattern = false);
  Ty* plain(verifier::Kind kind) { return unifier_.named(*primitives_.at(kind)); }
  /// The member that `name` means, where a value of `expected` is at hand.
  Entry memberFor(Space space, const Name& name, Ty* expected) const;
  const Declaration& recordWith(const std::vector<Name>& labels, Ty* expected, bool all) const;
  std::vector<std::size_t> positionsOf(const std::vector<Name>& labels,
                                       const Declaration& record) const;
  Ty* freshInstanceOf(const Declaration& declaration);
  /// The types of a member in an instance of its declaration.
  std::vector<Ty*> typesOf(Ty* instance, std::size_t member);

  /// Resolves a constructor in an expression or a pattern, and gives it a part for each field.
  template <class Tree>
  std::pair<std::size_t, std::vector<Ty*>> constructorIn(Tree& tree, Ty* expected);

  Unifier unifier_;
  Scope scope_;
  std::deque<Declaration> declarations_;
  std::deque<Binder> binders_;
  std::map<verifier::Kind, const Declaration*> primitives_;
  Declaration* exceptions_;
  std::vector<const Definition*> definitions_;
  /// The type variables that have been named in the item at hand, and whether it may name more.
  std::map<std::string, Ty*> named_;
  bool mayName_ = true;
  /// The abbreviations of the item at hand that are not written out yet. Null while one is.
  std::map<const Declaration*, const TypeDefinition*> unwritten_;
  /// What the program itself defines, and the module that is being read.
  Entries own_;
  std::string module_;
  bool inPrelude_ = false;
  bool sawPlace_ = false;
};

}  // namespace cinch::ocaml
