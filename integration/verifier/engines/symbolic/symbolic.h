// Values that are known in part, and the paths on which they arise. All of it is immutable and
// shared, so a path is split by copying it.
#pragma once

#include <memory>

#include "integration/verifier/engines/symbolic/terms.h"

namespace cinch::verifier::symbolic {

struct Node;
struct Template;
using Symbolic = std::shared_ptr<const Node>;
using Symbolics = std::vector<Symbolic>;

struct Node {
  enum class Form : std::uint8_t {
    Plain,     ///< Just its `terms`.
    Built,     ///< Constructor `index`, on `parts`.
    Closure,   ///< `function`, which has captured `parts`.
    Location,  ///< Entry `index` of the store, made at `site`. An array's term is its length.
    Hidden,    ///< Data, a function, a cell or an array, of which `terms` are the measures.
  };

  Form form = Form::Plain;
  Type type = nullptr;
  Exprs terms;
  /// It also tells hidden values apart, and the closures of one use of a recursion from others.
  std::size_t index = 0;
  Symbolics parts;
  /// Those that a function has been given.
  Symbolics arguments;
  const Function* function = nullptr;
  const Expression* site = nullptr;
  /// What describes a hidden value, and the terms on which that depends.
  const Template* refinement = nullptr;
  Exprs context;
  /// Whether it has no variable and no location. Set by `share`.
  bool closed = false;
  /// Of an unknown that a path has read: as in a `Datum`.
  bool raised = false;

  bool is(Form other) const { return form == other; }
  const z3::expr& term() const { return terms.front(); }
};

Symbolic share(Node node);
inline Symbolic plain(Type type, Exprs terms) {
  return share({Node::Form::Plain, type, std::move(terms)});
}
inline Symbolic built(Type type, std::size_t constructor, Symbolics fields) {
  return share({Node::Form::Built, type, {}, constructor, std::move(fields)});
}
bool areSame(const Symbolic& a, const Symbolic& b);
bool areSame(const Symbolics& a, const Symbolics& b);
/// Calls `action` once on each node in `values` that is not closed. It may add to `values`.
void visitOpen(Symbolics& values, const std::function<void(const Symbolic&)>& action);
/// All the terms in `values` that may have a variable.
Exprs termsIn(Symbolics values);
/// `a` where `condition` holds and else `b`. Null unless they differ in their plain parts alone.
Symbolic choose(const z3::expr& condition, const Symbolic& a, const Symbolic& b);
using verifier::choose;

/// A list that grows at its front, and shares the rest.
template <class Item>
class Trail {
 public:
  std::size_t size() const { return last_ ? last_->size : 0; }
  const Item& last() const { return last_->item; }
  Trail before() const { return Trail(last_->before); }
  void add(Item item) {
    last_ = std::make_shared<const Link>(Link{std::move(item), last_, size() + 1});
  }
  bool operator==(const Trail& other) const = default;

  /// The latest that satisfies `test`, among the last `reach`. Or null.
  template <class Test>
  const Item* find(const Test& test, std::size_t reach = SIZE_MAX) const {
    for (const Link* link = last_.get(); link != nullptr && reach-- > 0;
         link = link->before.get()) {
      if (test(link->item)) return &link->item;
    }
    return nullptr;
  }
  /// In order, without the first `skipped`.
  std::vector<Item> items(std::size_t skipped = 0) const {
    std::vector<Item> all;
    for (Trail rest = *this; rest.size() > skipped; rest = rest.before())
      all.push_back(rest.last());
    return {all.rbegin(), all.rend()};
  }
  Trail sharedWith(Trail other) const {
    Trail own = *this;
    while (own != other) {
      Trail& longer = own.size() > other.size() ? own : other;
      longer = longer.before();
    }
    return own;
  }

  Trail() = default;

 private:
  struct Link {
    Item item;
    std::shared_ptr<const Link> before;
    std::size_t size;
  };

  explicit Trail(std::shared_ptr<const Link> last) : last_(std::move(last)) {}

  std::shared_ptr<const Link> last_;
};

struct Fact {
  enum class Role : std::uint8_t {
    Constraint,
    Range,  ///< A constraint that holds of any value of a type.
    Call,   ///< Of an unknown predicate.
    Entry,  ///< The call that says that the function at hand is reached.
  };

  z3::expr formula;
  Role role = Role::Constraint;
  /// If not empty, it is a call that is of use only where something else speaks of one of these.
  Exprs subjects;
};

/// What a hidden cell, or a hidden array at some position, was last seen to hold.
struct Glimpse {
  std::size_t holder;
  Symbolic position;
  Symbolic content;
};

struct Path {
  Trail<Fact> facts;
  /// What held on the way to the summary that it lies in. It is of use only against overflow.
  Trail<z3::expr> background;
  std::map<std::size_t, Symbolic> store;
  /// What hidden data has turned out to be, by its index.
  Trail<std::pair<std::size_t, Symbolic>> opened;
  /// Null at the top level. Afterwards, built from the position of the entry point and its
  /// arguments.
  Symbolic call;
  /// The unknowns that it has read.
  Trail<Symbolic> inputs;
  /// Whatever may write to a hidden cell or array empties it.
  Trail<Glimpse> glimpses;
  /// Null, or where an array that is followed at one position was last read.
  Symbolic focus;

  /// Returns false if that plainly makes it impossible.
  bool assume(const z3::expr& formula, Fact::Role role = Fact::Role::Constraint);
  std::optional<Path> with(const z3::expr& formula) const;
  /// `value`, or what it has turned out to be.
  const Symbolic& resolved(const Symbolic& value) const;
};

struct Outcome {
  Path path;
  Symbolic value;
};
using Outcomes = std::vector<Outcome>;

/// Makes one of two neighbours that parted at a test, where they differ in constraints and in plain
/// values alone.
Outcomes merged(Outcomes outcomes);

}  // namespace cinch::verifier::symbolic
