// From the exporter's replies to one tree. `exporter/tree.ml` shows what each node holds.
#pragma once

#include <deque>

#include "integration/languages/ocaml/reading/modules.h"

namespace cinch::ocaml {

class Reader {
 public:
  struct Unit {
    std::string name;
    /// Those of the program that it imports.
    std::vector<std::string> needs;
    /// Of its file.
    std::size_t base = 0;
    Block block;
    Interface interface;
  };

  /// All three must outlive it.
  Reader(const Exporter& exporter, Json reply, const Bundle& bundle, Sources& sources);
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;

  /// It may add to the library and to the exceptions.
  Call readCall(Json reply);

  /// Each comes after those that it needs.
  const std::deque<Unit>& units() const { return units_; }
  /// What they use of the prelude and of the standard library.
  const Block& library() const { return library_; }
  const Declaration& exceptions() const { return *predefined_.at("exn"); }
  bool hasGadts() const { return hasGadts_; }

 private:
  /// What a pattern comes to only by running code: `subject` must then match `pattern`.
  struct Test {
    Expr subject;
    Pattern pattern;
  };
  /// The state of reading one pattern.
  struct Matching {
    std::map<std::size_t, Binder*> variables;
    std::vector<Test> tests;
    /// If so, a part that needs a test becomes unknown.
    bool inAlternative = false;
  };
  struct Argument {
    Binder* binder;
    bool isOptional;
    bool isGiven;
  };
  /// A property, at the type that it has where it is defined.
  struct Property {
    std::string name;
    const Binder* binder;
    const Json* type;
    Scope* scope;
  };

  // reader.cpp
  Scope& scopeFor(Json reply, Origin origin, Scope* outer = nullptr);
  Setting addUnit(const Json& unit, const Bundle& bundle, Sources& sources);
  void addInterface(const Json& unit, Unit& made, const Bundle& bundle, Setting setting);
  Slot& filled(Slot& slot);
  Slot& slotOf(Space space, const Json& path, Scope& scope);
  Slot& globalSlot(Space space, const std::string& name, const Scope& scope);
  Slot& memberOf(Module& module, Space space, const std::string& name);
  Slot& define(Space space, const Json& ident, const std::string& name, const Setting& setting);
  const Binder& valueIn(Slot& slot);
  Module& moduleIn(Slot& slot);
  /// Such as `{"Lazy", "force"}`.
  Expr preludeValue(std::initializer_list<const char*> path, std::size_t offset,
                    Ty* type = nullptr);
  Module& standardUnit(const std::string& name);

  // items.cpp
  void readItems(const Json& items, const Setting& setting);
  void readItem(const Json& item, const Setting& setting);
  void readExternal(const Json& item, Slot& slot, const Setting& setting);
  void readException(const Json& item, const Setting& setting);
  void readInclusion(const Json& item, const Setting& setting);
  void readRecursiveModules(const Json& bindings, const Setting& setting);
  Module& readModule(const Json& code, const Setting& setting);
  Module& applied(Module& functor, Module& argument, const Setting& setting, std::size_t offset);
  /// The real functor, if the model in the prelude does not hold for this argument.
  Module& functorFor(Module& functor, Module& argument);
  /// Adds a variable for each function that the outside can call once it has `module`.
  void addExposed(Module& module, const Setting& setting, std::vector<Expr>& values);
  void expose(Module& module, const Setting& setting);

  // definitions.cpp
  void postponeLet(const Json& item, const Setting& setting);
  void readLet(bool recursive, std::span<const Json> bindings, const Setting& setting);
  void readRecursion(std::span<const Json> bindings, const Setting& setting);
  const Binder* readPrecondition(const Json& binding, const Setting& setting);
  /// Makes members of the variables, and notes the properties among them.
  void publish(const Json& binding, const Matching& matching, const Setting& setting);
  Definition& addDefinition(std::vector<Case> bindings, const Setting& setting,
                            bool recursive = false);
  void addEffect(Expr effect, const Setting& setting);
  Binder& newBinder(std::string name, std::size_t offset, Ty* type, const Setting& setting);

  // types.cpp
  Ty* readType(const Json& index, Scope& scope);
  void fillType(Ty& type, const Json& shape, Scope& scope);
  Declaration* declarationAt(std::size_t index, Scope& scope);
  Declaration* viewOf(Declaration& declaration, const Json& details, Scope& scope);
  void describe(Declaration& declaration, const Json& details, Scope& scope);
  void readTypes(const Json& indices, const Setting& setting);
  /// Of the constructor that a node of the tree names. Nothing if it might be another's alias.
  Slot* extensionOf(const Json& node, const Ty* type, Scope& scope);

  // expressions.cpp
  Expr read(const Json& node, const Setting& around);
  void readDetails(Expr& made, const Json& node, const Setting& setting);
  Expr use(const Binder& binder, std::size_t offset, Ty* type);
  Expr readApplication(const Json& node, Expr made, const Setting& setting);
  /// For the `rest` of the arguments, of which some are left out.
  Expr awaiting(Expr call, bool onlyOptional, std::span<const Argument> rest,
                const Setting& setting);
  Expr readFunction(const Json& parameters, const Json& tail, bool isTotal, const Expr& whole,
                    const Setting& setting);
  Expr readLetOperator(const Json& node, Expr made, const Setting& setting);
  Expr readLocal(const Json& node, Expr made, const Setting& setting);
  void readConstructor(Expr& made, const Json& node, const Setting& setting);
  Expr thunkOf(const Json& node, const Setting& setting);

  // formats.cpp
  Expr readFormat(const std::string& format, Expr made, const Setting& setting);

  // patterns.cpp
  Pattern readPattern(const Json& node, Matching& matching, const Setting& setting);
  void readConstructor(Pattern& made, const Json& node, Matching& matching, const Setting& setting);
  std::vector<Case> readCases(const Json& cases, const Setting& setting);
  static Case caseOf(Pattern pattern, std::vector<Test> tests, std::optional<Expr> guard,
                     Expr body);

  // exports.cpp
  void readExports(const Json& exports, Export around, const Setting& setting, Interface& into);
  void readFunctorExport(const Json& functor, Export around, const Setting& setting,
                         Interface& into);
  void addProperties(Interface& into);

  const Exporter& exporter_;
  std::deque<Reply> replies_;
  std::deque<Scope> scopes_;
  std::deque<Slot> slots_;
  std::deque<Module> modules_;
  std::deque<Offsets> offsets_;
  std::deque<Block> blocks_;
  std::deque<Definition> definitions_;
  std::deque<Binder> binders_;
  std::deque<Ty> types_;
  std::deque<Declaration> declarations_;

  std::map<std::string, Declaration*> predefined_;
  Module* prelude_ = nullptr;
  /// Their members are the units of the program, and all that is known only by its name.
  Module own_;
  Module foreign_;
  std::map<std::string, Module*> standard_;
  std::map<std::pair<const Declaration*, bool>, Declaration*> views_;
  Block library_;
  std::deque<Unit> units_;
  Scope* program_ = nullptr;
  /// Of the unit at hand.
  std::vector<Property> properties_;
  /// Of the definition at hand.
  Definition::Reach reach_;
  bool hasGadts_ = false;
};

/// One that is boxed, such as `1L`, has the kind of data.
Literal literalOf(const Json& constant);

}  // namespace cinch::ocaml
