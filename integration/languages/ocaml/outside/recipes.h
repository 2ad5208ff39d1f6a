// A client has only those values of a sealed type that the interface can build. So an input holds a
// recipe in place of each: a tree of calls, which the program then makes. A proof finds their
// invariant as it does any other, and a witness is those calls.
//
// Values may also come in ways that a tree does not show: in a list, through a callback, or from
// sharing what is mutable. Then one more recipe stands for any value at all.
#pragma once

#include "integration/languages/ocaml/lowering/lowering.h"
#include "integration/languages/ocaml/outside/harness.h"

namespace cinch::ocaml {

class Recipes {
 public:
  Recipes(Lowering& lowering, const Interface& interface, Harness& harness);

  /// What a client gives to a function that it sees at this type. It asks for the functions that
  /// build those, so it comes before the program is lowered.
  Types inputsOf(Type function);
  /// If the program is `stateful`, a value may have been built in an earlier state.
  void close(bool stateful, Lowering::Conversions& conversions);

 private:
  using Core = Lowering::Core;
  /// Into data, by constructors and fields.
  using Path = std::vector<std::pair<std::size_t, std::size_t>>;

  struct Way {
    Harness::Way notation;
    Core function;
    Path path;
  };
  struct Recipe {
    Monotypes::Sealed sealed;
    std::vector<Way> ways;
    bool isComplete = true;
  };
  /// An export, with one type for all its variables.
  struct Builder {
    const Export* value;
    Type variable;
    Type real;
    Types parameters;
    Type result;
  };

  /// The recipes that a value of this type may hold.
  Types recipesIn(Type type);
  bool isMutable(Type recipe);
  /// Whether two of them, or one and a callback, may share what is mutable.
  bool mayShare(const Types& parameters);
  Recipe& recipeFor(Type type);
  Type orAnyValue(Type recipe);
  void findWays(Recipe& recipe);
  Builder builderOf(const Export& value, Type variable);
  /// Notes the ways through `type`, which is at `path` in the result.
  void addResults(Recipe& recipe, const Builder& builder, Type type, Types& around, Path& path);
  void addWay(Recipe& recipe, const Builder& builder, Path path,
              std::optional<std::size_t> changed);
  /// Whether the function that gets a value of this type may hand out one of the recipe's with it.
  bool leaks(Type given, const Recipe& recipe);
  /// A function that a sealed type hides may write too.
  bool mayWrite(const Builder& builder);
  /// Whether a value of one of these types may be a mutable part of the recipe's.
  bool showsParts(const Types& types, const Recipe& recipe);
  bool keepsToItself(const Recipe& recipe, const Builder& builder);
  Core made(const Recipe& recipe, const Core& given, Lowering::Conversions& conversions);
  Core followed(const Way& way, std::vector<Core> arguments, Type real);

  Lowering& lowering_;
  Monotypes& types_;
  const Interface& interface_;
  Harness& harness_;
  std::map<Type, Recipe> recipes_;
  /// The views of the types that the interface may hand out in ways that are not followed.
  std::optional<std::set<const Declaration*>> leaked_;
};

}  // namespace cinch::ocaml
