// Terms compiled for the evaluator: a tree of instructions over a frame of numbered slots.
#pragma once

#include <deque>
#include <list>

#include "rewrite/definition.h"
#include "rewrite/value.h"

namespace cinch {

struct Routine;

struct Code {
  enum class Kind : std::uint8_t {
    Constant,
    Slot,
    Shared,  ///< Computed into a slot at its first use.
    Not,
    And,
    Or,
    Ite,
    Equal,
    Add,
    Multiply,
    AtMost,
    Construct,
    Successor,
    Field,
    FieldOfSlot,
    Predecessor,
    Test,
    TestPeano,
    Call,
    Other,  ///< Rare enough to go by `term`'s operator, with all arguments evaluated first.
  };

  Kind kind = Kind::Other;
  std::uint32_t index = 0;  ///< Of a slot, field or constructor.
  std::uint32_t tag = 0;    ///< Of the constructor that a field belongs to.
  Value constant;
  std::span<const Code> operands;
  const Routine* routine = nullptr;
  Term term;
};

struct Routine {
  Code body;
  const Symbol* symbol = nullptr;
  std::uint32_t arity = 0;
  std::uint32_t slots = 0;
  std::uint32_t number = 0;
  /// Owns the instructions below `body`.
  std::list<std::vector<Code>> storage;
};

/// Compiles each function, closure and quantifier once, when it is first reached.
class Compiler {
 public:
  explicit Compiler(const Definitions& definitions) : definitions_(definitions) {}

  /// The result stays valid as long as this compiler.
  std::unique_ptr<Routine> compile(const Terms& parameters, Term body);
  /// A closure or quantifier takes what it captures and then what it binds. Null for a function
  /// that has no definition.
  const Routine* routineOf(const Symbol* symbol);
  const Routine& numbered(std::size_t number) const { return routines_[number]; }

 private:
  struct Frame;

  void compileInto(Routine& routine, const Terms& parameters, Term body, const Definition* source);
  Code compileShared(Term term, Frame& frame);
  Code compileTerm(Term term, Frame& frame);

  const Definitions& definitions_;
  std::deque<Routine> routines_;
  SymbolMap<const Routine*> compiled_;
};

}  // namespace cinch
