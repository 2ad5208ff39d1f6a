#include "tests/support/scripts.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "tests/support/script_maker.h"

namespace cinch {
namespace scripts {
namespace {

constexpr const char* kOldDatatypes = R"((declare-datatypes () ((Unit unit)))
(declare-datatypes (T) ((Lst nil (cons (hd T) (tl Lst)))))
(declare-datatypes (T) ((Opt none (some (val T)))))
(declare-datatypes (T) ((Chain end (more (mark (Opt Unit)) (item T) (rest Chain)))))
(declare-sort U 0)
)";
constexpr const char* kNewDatatypes = R"((declare-datatype Unit ((unit)))
(declare-datatypes ((Lst 1) (Opt 1)) ((par (a) ((nil) (cons (hd a) (tl (Lst a))))) (par (b) ((none) (some (val b))))))
(declare-datatypes ((Chain 1)) ((par (T) ((end) (more (mark (Opt Unit)) (item T) (rest (Chain T)))))))
(declare-sort U 0)
)";

class ScriptMaker {
 public:
  explicit ScriptMaker(std::uint64_t seed)
      : maker_(seed), seed_(seed), polymorphic_(maker_.below(4) != 0) {}

  RandomScript make() {
    text_ = "(push 1)\n";
    for (std::size_t steps = 2 + maker_.below(7); steps > 0; --steps) step();
    const Node goal = formula(3);
    const std::string before = std::exchange(text_, {});
    if (maker_.below(4) == 0) assume();
    const std::string after = std::exchange(text_, {});
    std::string denial = "(assert (not " + goal.text() + "))\n(check-sat)\n";
    if (maker_.below(4) == 0)
      denial =
          "(declare-const on Bool)\n(assert (= on (not " + goal.text() + ")))\n(check-sat on)\n";
    RandomScript script{before + "(prove " + goal.text() + ")\n" + after, before + after + denial};
    if (maker_.below(4) == 0) script.forProve += "(push 1)\n(assert false)\n(pop 1)\n";
    if (maker_.below(4) == 0) {
      script.forProve +=
          "(push 1)\n(assert false)\n(pop " + std::to_string(scopes_.size() + 2) + ")\n";
    } else {
      script.forProve += "(pop " + std::to_string(scopes_.size() + 1) + ")\n";
    }
    script.forSolver += "(pop " + std::to_string(scopes_.size() + 1) + ")\n";

    PlainWriter writer;
    std::string assertions = "(assert (not " + writer.write(goal, {}) + "))\n";
    for (const Node& assumption : assumptions_)
      assertions += "(assert " + writer.write(assumption, {}) + ")\n";
    script.plain = "(declare-datatype Unit ((unit)))\n" + writer.preamble + assertions;
    script.usesDeclaredSort = script.plain.find(" U)") != std::string::npos ||
                              script.plain.find(" U ") != std::string::npos;
    return script;
  }

 private:
  using Kind = Function::Kind;

  struct Scope {
    std::size_t functions;
    std::size_t assumptions;
  };

  Node formula(int depth) {
    maker_.locals.clear();
    maker_.generic = false;
    maker_.mayBeOpen = true;
    return maker_.term({"Bool"}, depth);
  }

  void assume() { text_ += "(assert " + assumptions_.emplace_back(formula(2)).text() + ")\n"; }

  void step() {
    const std::size_t choice = maker_.below(12);
    if (choice < 2) {
      scopes_.push_back({maker_.functions.size(), assumptions_.size()});
      text_ += "(push 1)\n";
    } else if (choice < 5 && !scopes_.empty()) {
      // It makes instances while the names of this scope are in force.
      assume();
      maker_.functions.resize(scopes_.back().functions);
      assumptions_.resize(scopes_.back().assumptions);
      scopes_.pop_back();
      text_ += "(pop 1)\n";
    } else {
      declare();
    }
  }

  Function signature() {
    const Kind kind =
        maker_.oneOf(std::vector{Kind::Declared, Kind::Defined, Kind::Defined, Kind::Defined,
                                 Kind::Recursive, Kind::Axiomatised, Kind::Bounded});
    Function function{kind, maker_.oneOf(std::vector{"f", "f", "g", "c", "abs", "is-cons"}),
                      fmt::format("s{}f{}", seed_, functions_.size())};
    // Z3 refuses a constant that shares its name with a function.
    if (kind == Kind::Recursive && function.name == "c") function.name = "g";
    maker_.generic = polymorphic_ && maker_.below(2) == 0;
    const std::size_t arity = kind == Kind::Recursive ? 2
                              : function.name == "c"  ? 0
                                                      : 1 + maker_.below(4) / 3;
    for (std::size_t i = 0; i < arity; ++i) {
      function.domain.push_back(kind == Kind::Recursive && i == 0
                                    ? Type{"Lst", {maker_.type(0)}}
                                    : maker_.type(maker_.below(3) == 0 ? 1 : 0));
      function.parameters.emplace_back(i == 0 ? "x" : "y");
    }
    function.generic = std::ranges::any_of(function.domain, &Type::isGeneric);
    maker_.generic = maker_.generic && (function.generic || arity == 0);
    function.range = kind == Kind::Bounded  ? Type{"Int"}
                     : maker_.below(2) == 0 ? Type{maker_.oneOf(std::vector{"Int", "Bool"})}
                                            : maker_.type(1);
    maker_.generic = function.generic = function.generic || function.range.isGeneric();
    return function;
  }

  /// Whether it could be told from each other function of its name, wherever it is called.
  bool isDistinct(const Function& function) const {
    return std::ranges::none_of(maker_.functions, [&](const Function* other) {
      const bool rival =
          other->name == function.name && other->domain.size() == function.domain.size();
      return rival && (other->domain == function.domain || (other->generic && function.generic) ||
                       (other->generic != function.generic && other->range != function.range));
    });
  }

  void declare() {
    Function& function = functions_.emplace_back(signature());
    if (!isDistinct(function)) return;
    maker_.locals.clear();
    for (std::size_t i = 0; i < function.domain.size(); ++i)
      maker_.locals.push_back({function.parameters[i], fmt::format("p{}", i), function.domain[i]});
    // Z3 misreads a recursive function that mentions anything open.
    maker_.mayBeOpen = function.kind != Kind::Recursive;
    maker_.isOpen = function.kind != Kind::Defined && function.kind != Kind::Recursive;
    // Its own name is in force in its axiom or its recursion, where no other of that name is
    // called.
    std::vector<const Function*> all = maker_.functions;
    Function mask = function;
    mask.range = {"nothing"};
    if (function.kind != Kind::Defined) maker_.functions.push_back(&mask);
    if (function.kind != Kind::Declared) {
      function.body = function.kind == Kind::Recursive ? maker_.recursion(function)
                                                       : maker_.term(function.range, 2);
    }
    function.open = maker_.isOpen;
    maker_.functions = std::move(all);
    if (function.kind == Kind::Recursive && function.open) return;
    maker_.functions.push_back(&function);
    text_ += function.text();
  }

  TermMaker maker_;
  std::uint64_t seed_;
  bool polymorphic_;
  std::deque<Function> functions_;
  std::vector<Node> assumptions_;
  std::vector<Scope> scopes_;
  std::string text_;
};

}  // namespace
}  // namespace scripts

std::string datatypesOfScripts(bool old) {
  return old ? scripts::kOldDatatypes : scripts::kNewDatatypes;
}

RandomScript randomScript(std::uint64_t seed) {
  return scripts::ScriptMaker(seed).make();
}

}  // namespace cinch
