#include "integration/hosts/dafny/writing/lines.h"

#include <fmt/format.h>

#include "integration/hosts/dafny/program/notation.h"

namespace cinch::dafny {
namespace {

using Hints = std::vector<Hint>;

bool isBound(Expr formula) {
  return formula.isAny(Op::Less, Op::AtMost) && formula[0].type()->isNumber();
}

bool hidesFields(Expr test) {
  return test.is(Op::Is) &&
         std::ranges::count(test[0].type()->declaration->constructors[test->index].fields, "",
                            &Field::name) > 0;
}

/// Tests that mean the same get one spelling, so that they can share an `if`.
Expr plainTest(Expr test) {
  const auto isSize = [](Expr part) { return part.isAny(Op::Size, Op::Length); };
  const Expr zero = test.bank().number(0);
  if (test.is(Op::AtMost) && test[0].is(Op::Number) && test[0].has(Kind::Int) &&
      test[0]->number > 0)
    return less(test[0] + -1, test[1]);
  if (test.is(Op::Equal) && test[1].is(Op::Display) && test[1]->operands.empty() &&
      test[1].has(Kind::Seq))
    return equal(sizeOf(test[0]), zero);
  if (test.is(Op::Not) && plainTest(test[0]) != test[0])
    return plainTest(negation(plainTest(test[0])));
  if (test.is(Op::AtMost) && isSize(test[0]) && test[1] == zero) return equal(test[0], zero);
  if (test.is(Op::Equal) && test[0] == zero) return equal(test[1], zero);
  const bool isNotEmpty =
      test.is(Op::Not) && test[0].is(Op::Equal) && isSize(test[0][0]) && test[0][1] == zero;
  return isNotEmpty ? less(zero, test[0][0]) : test;
}

class LineWriter {
 public:
  LineWriter(const Program& program, const Callable& owner, const Exprs& scope)
      : owner_(owner), notation_(program, owner.name, scope) {}

  void add(int depth, std::string text, Hints hints = {}) {
    lines.push_back({depth, std::move(text), &owner_, std::move(hints)});
  }

  void addMeasure(const Exprs& measure, int depth = 0) {
    add(depth, "decreases " + notation_(measure));
  }

  /// Two bounds on one term share a line.
  void addClauses(Hints hints) {
    while (!hints.empty()) {
      const Hint first = hints.front();
      eraseAt(hints, 0);
      const Expr own = first.formula;
      const auto other = std::ranges::find_if(hints, [&](const Hint& hint) {
        const Expr next = hint.formula;
        return isBound(own) && isBound(next) && first.isTotal() == hint.isTotal() &&
               ((own[1] == next[0] && !own[1].is(Op::Number)) ||
                (next[1] == own[0] && !own[0].is(Op::Number)));
      });
      if (first.is(Hint::Kind::Modifies)) {
        add(0, "modifies " + notation_(first.frame), {first});
      } else if (other == hints.end()) {
        add(0, "invariant " + notation_(own), {first});
      } else {
        add(0,
            "invariant " + notation_(own[1] == other->formula[0] ? both(own, other->formula)
                                                                 : both(other->formula, own)),
            {first, *other});
        hints.erase(other);
      }
    }
  }

  /// Steps with the same first guard share an `if`. What needs no guard comes first, but for calls.
  void addSteps(Hints hints, int depth) {
    for (Hint& hint : hints) {
      for (const Expr guard : std::exchange(hint.guards, {})) addNew(hint.guards, plainTest(guard));
    }
    const auto isBare = [](const Hint& hint) {
      return hint.guards.empty() || mentionsAny(hint.guards[0], hint.bound);
    };
    const auto isLast = [&](const Hint& hint) { return isBare(hint) && hint.is(Hint::Kind::Call); };
    const auto takeWhere = [&](const std::function<bool(const Hint&)>& wanted) {
      Hints taken;
      std::ranges::copy_if(hints, std::back_inserter(taken), wanted);
      std::erase_if(hints, wanted);
      return taken;
    };
    const auto takeUnder = [&](Expr guard) {
      Hints taken = takeWhere([&](const Hint& hint) { return hint.guards[0] == guard; });
      for (Hint& hint : taken) eraseAt(hint.guards, 0);
      return taken;
    };
    const Hints last = takeWhere(isLast);
    for (const Hint& hint : takeWhere(isBare)) addStep(hint, depth);
    while (!hints.empty()) {
      Exprs guards{hints[0].guards[0]};
      Hints yes = takeUnder(guards[0]);
      const Hints no = takeUnder(plainTest(negation(guards[0])));
      while (no.empty() && !hidesFields(guards.back()) &&
             std::ranges::all_of(yes, [&](const Hint& hint) {
               return !isBare(hint) && hint.guards[0] == yes[0].guards[0];
             })) {
        guards.push_back(yes[0].guards[0]);
        for (Hint& hint : yes) eraseAt(hint.guards, 0);
      }
      add(depth, "if " + notation_(allOf(guards[0].bank(), guards)) + " {", yes);
      const Notation outer = notation_;
      if (hidesFields(guards.back())) nameFields(guards.back(), yes, depth + 1);
      addSteps(yes, depth + 1);
      notation_ = outer;
      if (!no.empty()) add(depth, "} else {");
      addSteps(no, depth + 1);
      add(depth, "}");
    }
    for (const Hint& hint : last) addStep(hint, depth);
  }

  /// An expression can be preceded only by single statements.
  void addStepsOfAnExpression(const Hints& hints) {
    for (const Hint& hint : hints) {
      if (hint.guards.empty() && hint.bound.empty()) {
        addStep(hint, 0);
      } else if (hint.is(Hint::Kind::Call)) {
        add(0, "assert " + notation_(hint.fact()) + " by {", {hint});
        addSteps({hint}, 1);
        add(0, "}");
      } else {
        add(0, "assert " + notation_(hint.fact()) + ";", {hint});
      }
    }
  }

  void addDeclaration(const Proof* proof) {
    std::vector<std::string> types;
    for (const Type parameter : owner_.typeParameters)
      types.push_back(notation_(parameter) + parameter->declaration->traits);
    const std::string head =
        fmt::format("{}{}({})", owner_.name.text,
                    types.empty() ? "" : fmt::format("<{}>", fmt::join(types, ", ")),
                    notation_.declare(owner_.parameters, false));
    if (proof == nullptr) {
      add(0, "ghost function " + head + ": " + notation_(owner_.results[0].type()));
      addMeasure(owner_.decreases, 1);
    } else {
      add(0, fmt::format("{}{}lemma {}", owner_.name.owner.empty() ? "" : "static ",
                         owner_.is(Callable::Kind::SpecialLemma) ? "greatest " : "", head));
      addPreconditions(formulasOf(owner_.preconditions));
      for (const Expr claim : formulasOf(owner_.postconditions))
        add(1, "ensures " + notation_(claim));
      if (proof->measures.contains(nullptr)) addMeasure(proof->measures.at(nullptr), 1);
    }
    add(0, "{");
    if (proof == nullptr) add(1, notation_(owner_.value));
    if (proof != nullptr) addSteps(proof->hints, 1);
    add(0, "}");
  }

  Lines lines;

 private:
  /// Bounds that follow on one another share a line.
  void addPreconditions(Exprs premises) {
    while (!premises.empty()) {
      Exprs chain{premises.front()};
      eraseAt(premises, 0);
      for (std::size_t i = 0; i < premises.size() && isBound(chain[0]); ++i) {
        const Expr next = premises[i];
        const bool follows = isBound(next) && next[0] == chain.back()[1] && !next[0].is(Op::Number);
        const bool leads = isBound(next) && next[1] == chain[0][0] && !next[1].is(Op::Number);
        if ((!follows && !leads) || !wellFormed(next).isTrue()) continue;
        chain.insert(follows ? chain.end() : chain.begin(), next);
        eraseAt(premises, std::exchange(i, -1));
      }
      add(1, "requires " + notation_(allOf(chain[0].bank(), chain)));
    }
  }

  /// A pattern gives names to fields that have none.
  void nameFields(Expr test, Hints& hints, int depth) {
    const Constructor& constructor = test[0].type()->declaration->constructors[test->index];
    Replacement naming;
    std::vector<std::string> pattern;
    for (std::size_t i = 0; i < constructor.fields.size(); ++i) {
      const Expr field = fieldOf(test[0], test->index, i);
      const bool isUsed = std::ranges::any_of(hints, [&](const Hint& hint) {
        return hasPart(both(allOf(field.bank(), hint.guards), hint.formula),
                       [&](Expr part) { return part == field; });
      });
      const Expr name = field.bank().variable(
          (test[0].is(Op::Variable) ? test[0]->name : "x") + std::to_string(i + 1), field.type());
      if (isUsed) notation_.declare({naming.values[field] = name}, true);
      pattern.push_back(isUsed ? notation_(name) : "_");
    }
    if (naming.values.empty()) return;
    add(depth, fmt::format("var {}({}) := {};", constructor.name, fmt::join(pattern, ", "),
                           notation_(test[0])));
    for (Hint& hint : hints) {
      hint.formula = naming(hint.formula);
      hint.guards = naming(hint.guards);
    }
  }

  void addStep(const Hint& hint, int depth) {
    if (!hint.is(Hint::Kind::Call))
      return add(
          depth,
          (hint.is(Hint::Kind::Reveal) ? "reveal " : "assert ") + notation_(hint.fact()) + ";",
          {hint});
    if (hint.bound.empty()) return add(depth, notation_(hint.formula) + ";", {hint});
    Notation inner = notation_;
    std::string head = "forall " + inner.declare(hint.bound, true);
    if (!hint.guards.empty()) head += " | " + inner(allOf(hint.formula.bank(), hint.guards));
    add(depth, head, {hint});
    add(depth + 1, "ensures " + inner(postconditionOf(hint.formula)), {hint});
    add(depth, "{", {hint});
    add(depth + 1, inner(hint.formula) + ";", {hint});
    add(depth, "}", {hint});
  }

  const Callable& owner_;
  Notation notation_;
};

}  // namespace

std::vector<Addition> additionsOf(const Proof& proof, const Library& library) {
  using enum Addition::Place;
  const Callable& member = *proof.member;
  std::vector<Addition> additions;
  const auto write = [&](Addition::Place place, Position at, Position start, const Exprs& scope,
                         const std::function<void(LineWriter&)>& work) {
    LineWriter writer(library.program, member, scope);
    work(writer);
    if (!writer.lines.empty()) additions.push_back({place, at, start, writer.lines});
  };
  const auto hintsAt = [&](const Site* site) {
    Hints hints = proof.hints;
    std::erase_if(hints, [&](const Hint& hint) { return hint.site != site; });
    return hints;
  };
  if (proof.measures.contains(nullptr))
    write(Clauses, member.body->back().site->start, member.span.from, {},
          [&](LineWriter& writer) { writer.addMeasure(proof.measures.at(nullptr)); });
  forEach(*member.body, [&](const Statement& statement) {
    const Site* site = statement.loop ? statement.loop->site : statement.site;
    if (site == nullptr) return;
    Hints hints = hintsAt(site);
    if (!statement.loop) {
      const Addition::Place place = site->kind == Site::Kind::BlockEnd  ? BlockEnd
                                    : site->kind == Site::Kind::CaseEnd ? CaseEnd
                                                                        : Before;
      return write(place, site->at, site->start, site->scope, [&](LineWriter& writer) {
        site->kind == Site::Kind::BeforeExpression ? writer.addStepsOfAnExpression(hints)
                                                   : writer.addSteps(hints, 0);
      });
    }
    // The user's own invariants may be well formed only after some of these.
    if (!wellFormed(allOf(library.program.bank, formulasOf(statement.loop->invariants))).isTrue()) {
      const auto partial = std::ranges::find_if_not(hints, &Hint::isTotal);
      write(Before, statement.loop->firstInvariant.value(), site->start, site->scope,
            [&](LineWriter& writer) { writer.addClauses({hints.begin(), partial}); });
      hints.erase(hints.begin(), partial);
    }
    write(Clauses, site->at, site->start, site->scope, [&](LineWriter& writer) {
      writer.addClauses(hints);
      if (proof.measures.contains(site)) writer.addMeasure(proof.measures.at(site));
    });
  });
  for (const Callable* newcomer : library.newcomersIn(proof)) {
    LineWriter writer(library.program, *newcomer, {});
    writer.addDeclaration(library.proofs.contains(newcomer) ? &library.proofs.at(newcomer)
                                                            : nullptr);
    additions.push_back({AfterMember, member.span.to, member.span.from, writer.lines, newcomer});
  }
  return additions;
}

}  // namespace cinch::dafny
