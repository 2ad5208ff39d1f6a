// What is known at one point of a function: the names in scope, and the types that tests have
// narrowed.
#pragma once

#include <map>
#include <unordered_map>

#include "integration/languages/bosque/syntax/syntax.h"
#include "integration/languages/bosque/typed/program.h"
#include "integration/languages/bosque/typing/widening.h"

namespace cinch::bosque {

/// Types by path. A path is a variable, or a field of a path.
using Narrowings = std::map<std::string, Type>;

/// Empty if `expression` is no path.
std::string pathOf(const Expression& expression);

/// A path with the type that it was declared with.
Expression unnarrowed(Expression expression);

/// What each outcome of a condition says. Nothing for an outcome that it cannot have.
struct Outcomes {
  std::optional<Narrowings> whenTrue = Narrowings();
  std::optional<Narrowings> whenFalse = Narrowings();
};
Outcomes outcomesOf(const Expression& condition, Types& types);

class Scope {
 public:
  struct Binding {
    std::string name;
    /// A path or a constant. Of a narrowing, only its type is set.
    Expression meaning;
    /// Set for a lambda whose parameters take their types from each use.
    const Syntax* lambda = nullptr;
  };

  /// Takes back what is bound while it lives.
  class Block {
   public:
    explicit Block(Scope& scope) : scope_(scope), size_(scope.bindings_.size()) {}
    Block(const Block&) = delete;
    Block& operator=(const Block&) = delete;
    ~Block() { scope_.popTo(size_); }

   private:
    Scope& scope_;
    std::size_t size_;
  };

  /// Hides the binding of `name`, and all later ones, while it lives.
  class Rewind {
   public:
    Rewind(Scope& scope, const std::string& name)
        : scope_(scope), hidden_(scope.popTo(scope.positions_.at(name).back())) {}
    Rewind(const Rewind&) = delete;
    Rewind& operator=(const Rewind&) = delete;
    ~Rewind() {
      for (Binding& binding : hidden_) scope_.bind(std::move(binding));
    }

   private:
    Scope& scope_;
    std::vector<Binding> hidden_;
  };

  void bind(Binding binding);
  void narrow(const std::optional<Narrowings>& narrowings);
  /// Null if there is none. It is valid until the next change.
  const Binding* find(const std::string& name) const;

 private:
  std::vector<Binding> popTo(std::size_t size);

  std::vector<Binding> bindings_;
  std::unordered_map<std::string, std::vector<std::size_t>> positions_;
};

}  // namespace cinch::bosque
