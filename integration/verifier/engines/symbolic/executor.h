// Runs a program on symbolic values, along all its paths. Closures, constructors and cells are
// followed exactly for as long as they are known. What happens at a recursion, and what is known of
// hidden values and of arrays, is left to a subclass: one unrolls, and one makes Horn clauses.
#pragma once

#include <stdexcept>

#include "integration/verifier/engines/symbolic/symbolic.h"
#include "integration/verifier/run/clock.h"

namespace cinch::verifier::symbolic {

/// The execution went past a limit, or came to something that it cannot state.
struct Overwhelmed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A level of symbolic evaluation takes several times the stack of one of a run.
inline constexpr std::size_t kStackPerLevel = 8;

struct Effort {
  std::int64_t steps;
  /// Of expressions under evaluation.
  std::size_t depth;
  Clock::time_point end;
};

class Executor {
 public:
  /// With `unbounded`, no integer wraps and no length has a limit, whatever the program says.
  Executor(const Program& program, Vocabulary& vocabulary, const Effort& effort, bool unbounded)
      : program_(program),
        vocabulary_(vocabulary),
        range_(unbounded || !program.integer->range.most
                   ? std::nullopt
                   : std::optional<mpz_class>(*program.integer->range.most + 1)),
        effort_(effort) {}
  Executor(const Executor&) = delete;
  Executor& operator=(const Executor&) = delete;
  virtual ~Executor() = default;

  /// An exception on its way. `origin` is the position of its place in the program's list, or
  /// -1 if it has none.
  struct Thrown {
    Path path;
    Symbolic origin;
    Symbolic exception;
  };
  struct Endings {
    Outcomes returned;
    std::vector<Thrown> thrown;
  };

  Outcomes apply(const Symbolic& function, Symbolics arguments, const Path& path);
  /// Keeps what `work` throws from the handlers around it.
  Endings catching(const std::function<Outcomes()>& work);
  void rethrow(Thrown thrown) { thrown_.push_back(std::move(thrown)); }
  /// For one that no handler of the program is sure to see.
  void letEscape(Thrown thrown) { escaped_.push_back(std::move(thrown)); }
  /// Evaluates the body of a closure that has all its arguments.
  Outcomes enter(const Symbolic& closure, const Path& path);
  /// Says what holds of any plain value, or of any length.
  void assumeRange(const Node& value, Path& path);
  /// Says what a machine adds to that, of a value that is new.
  void limit(const Node& value, Path& path);
  std::size_t newIndex() { return ++indices_; }
  /// What the user calls the content of a location.
  std::string nameOf(const Node& location) const;
  /// Counts a step. Throws `Overwhelmed`.
  void tick();
  std::int64_t ticks() const { return steps_; }
  /// Counts a step, and a level of evaluation for as long as it lives.
  class Step {
   public:
    explicit Step(Executor& executor) : executor_(executor) {
      executor.tick();
      ++executor.depth_;
    }
    Step(const Step&) = delete;
    Step& operator=(const Step&) = delete;
    ~Step() { --executor_.depth_; }

   private:
    Executor& executor_;
  };

 protected:
  /// How two values compare. Where neither holds and `ordered` does, the first is the greater.
  struct Order {
    z3::expr less;
    z3::expr equal;
    z3::expr ordered;
  };
  using Orders = std::vector<std::pair<Path, Order>>;
  /// What is done about one of the program's limits.
  enum class Stance : std::uint8_t {
    Ignore,
    /// It goes on as if the limit were never passed, and takes it as a failure to pass it.
    Check,
    /// An integer that has passed it may be any.
    Forget,
    Follow,
  };

  /// Runs the program, or a slice of it. Returns the paths that come to their end.
  std::vector<Path> explore(const Function& start);

  /// Built data for each constructor that `data` may have.
  Outcomes open(const Symbolic& data, const Path& path);
  Outcome newLocation(Node location, Symbolic content, Path path);
  /// Any value of a plain type.
  Symbolic unknownPlain(Type type, const std::string& label, Path& path);

  Order unknownOrder(Path& path);
  void raise(const Place* place, const Symbolic& exception, const Path& path);
  /// The runtime may raise `hazard` here.
  void risk(const std::optional<std::size_t>& hazard, const Path& path);
  /// The outside may raise anything here.
  void riskAnything(const Path& path);

  /// Of a closure or a hidden function that has all its arguments.
  virtual Outcomes call(const Symbolic& function, const Path& path) = 0;
  virtual std::size_t arityOf(const Node& hidden) = 0;
  /// As `open`, for hidden data that is new to the path.
  virtual Outcomes unfold(const Symbolic& hidden, const Path& path) = 0;
  virtual Symbolic unknown(Type type, const std::string& label, Path& path) = 0;
  /// The path has just begun its `call`.
  virtual void noteCall(Path& /*path*/) {}
  virtual void noteInput(const Symbolic& value, Path& path) = 0;
  virtual void expose(const Symbolic& value, Path& path) = 0;
  /// `fact` holds of `term` in every run of a machine.
  virtual void bound(const z3::expr& term, const z3::expr& fact, Path& path) = 0;
  virtual Stance stanceOn(const Place& limit) const = 0;
  /// It may say no, if it takes too long to tell.
  virtual bool implies(const Path& path, const z3::expr& formula) = 0;
  /// Of data of which one side is hidden. With nothing, both are opened and compared by parts.
  virtual std::optional<Order> relate(const Symbolic& a, const Symbolic& b, Operation operation,
                                      Path& path) = 0;
  /// For `NewCell`, `NewArray` and `Fill`.
  virtual Outcome allocate(const Expression& site, const Symbolics& operands, Path path) = 0;
  /// Of an array, or of a hidden cell, for which `position` is null.
  virtual Outcomes read(const Symbolic& holder, const Symbolic& position, const Path& path) = 0;
  virtual void write(const Symbolic& holder, const Symbolic& position, const Symbolic& value,
                     Path& path) = 0;
  virtual z3::expr characterOf(const Node& string, const z3::expr& position) = 0;
  virtual void fail(const Place& place, const Path& path) = 0;
  /// May make fewer of the many outcomes that came from `start`, when the vocabulary had `age`.
  virtual Outcomes gather(Outcomes outcomes, const Path& start, std::size_t age) = 0;

  const Program& program_;
  Vocabulary& vocabulary_;
  /// If set, each integer is from `-range_` to `range_ - 1`.
  std::optional<mpz_class> range_;
  /// The operand of `Versions` that it takes.
  Version version_ = kRunVersion;

 private:
  struct Frame {
    Symbolics slots;
    Symbolic closure;
  };
  /// A path on which a pattern matches.
  struct Hit {
    Path path;
    std::vector<std::pair<std::size_t, Symbolic>> bindings;
  };
  using Hits = std::vector<Hit>;
  using Paths = std::vector<Path>;

  // executor.cpp
  Outcomes evaluate(const Expression& expression, Frame& frame, const Path& path);
  /// For a value that more code is waiting for, so that its paths are best few.
  Outcomes evaluateJoined(const Expression& expression, Frame& frame, const Path& path);
  Outcomes dispatch(const Expression& expression, Frame& frame, const Path& path);
  /// The operands that are null are still to be evaluated.
  Outcomes withOperands(const Expression& expression, const Symbolics& operands, Frame& frame,
                        const Path& path);
  Outcomes enterEach(const Expression& entries, Frame& frame, const Path& path);
  Outcomes resume(const Expression& expression, Frame& frame, const Path& path);
  z3::expr isLength(const z3::expr& number) const;
  Symbolic load(const Address& address, const Frame& frame) const;
  void nameParts(const Node& value, const std::string& name);

  // patterns.cpp
  Outcomes evaluateMatch(const Expression& match, Frame& frame, const Path& path);
  /// Returns the paths on which no case is taken.
  Paths select(const std::vector<Case>& cases, const Outcome& subject, Frame& frame,
               Outcomes& results);
  Hits match(const Pattern& pattern, const Symbolic& value, Hit hit, Paths& misses);
  Hits matchParts(const Pattern& pattern, const Symbolic& value, Hit hit, Paths& misses);

  // operations.cpp
  Outcomes operate(const Expression& expression, const Symbolics& operands, Frame& frame,
                   Path path);
  Outcomes contentOf(const Symbolic& holder, const Symbolic& position, const Path& path);
  /// `Ignore` if it is seen not to be `passed`.
  Stance meet(const Place& limit, const z3::expr& passed, const Path& path);
  Symbolic lengthOfNew(const Expression& fill, const Symbolic& count, Path& path);
  Outcomes fitted(const Expression& expression, const Symbolic& number, Path path);
  Symbolic input(const Expression& expression, const Symbolics& operands, Path& path);
  Symbolic calculated(const Expression& expression, const Symbolics& operands, Path& path);
  Symbolic concatenated(const Symbolic& a, const Symbolic& b, Path& path);
  Symbolic characterAt(Type type, const Node& string, const z3::expr& position, Path& path);

  // comparison.cpp
  Outcomes compare(const Expression& expression, const Symbolics& operands, Frame& frame,
                   const Path& path);
  Orders order(const Symbolic& a, const Symbolic& b, Operation operation, Path path);
  Orders orderOfFields(const Node& a, const Node& b, Operation operation, const Path& path);
  Order orderOfPlain(const Node& a, const Node& b, Operation operation, Path& path);
  Order knownOrder(bool less, bool equal) const;
  Outcomes identity(const Expression& expression, const Symbolics& operands, Path path);

  Effort effort_;
  std::int64_t steps_ = 0;
  std::size_t depth_ = 0;
  std::size_t indices_ = 0;
  std::vector<Thrown> thrown_;
  std::vector<Thrown> escaped_;
  std::vector<Path> halted_;
  std::map<std::size_t, std::string> locationNames_;
  /// The places whose exceptions a handler may take, by their positions in the program's list.
  std::map<std::size_t, const Place*> origins_;
};

/// Adds `more` to `outcomes`.
template <class Item>
void collect(std::vector<Item>& outcomes, std::vector<Item> more) {
  std::ranges::move(more, std::back_inserter(outcomes));
}

}  // namespace cinch::verifier::symbolic
