#include "integration/verifier/ir/slices.h"

#include <algorithm>
#include <array>
#include <ranges>

#include "integration/verifier/ir/root.h"

namespace cinch::verifier {
namespace {

/// A program with no more places than this is solved more quickly as one.
constexpr std::size_t kPlacesOfASmallProgram = 8;
/// What each statement reaches takes memory that grows with the square of this.
constexpr std::size_t kLargestRoot = 40000;
/// A statement of no more weight may well be a check that the places rest on.
constexpr std::size_t kWeightOfACheck = 150;

using Statements = std::set<const Statement*>;

/// Copies the root from its end to its start, so that it knows what the rest needs.
class Cutter {
 public:
  /// If `exact`, it leaves out only what has no effect.
  Cutter(const Root& root, Bits places, bool exact, std::deque<Function>& copies)
      : root_(root), places_(std::move(places)), exact_(exact), copies_(copies) {}

  const Function* copyOf(const Function& function, const Statement& body, bool continues = false) {
    Expression cutBody = cut(body, continues);
    return &copies_.emplace_back(Function{.name = function.name,
                                          .label = function.label,
                                          .offset = function.offset,
                                          .type = function.type,
                                          .parameters = function.parameters,
                                          .body = std::move(cutBody),
                                          .group = function.group,
                                          .global = function.global,
                                          .slots = function.slots});
  }

  Statements kept;

 private:
  bool reaches(const Statement& statement) const { return statement.reach.places.meets(places_); }

  void keep(const Statement& statement) {
    kept.insert(&statement);
    needed_.add(statement.reach.variables);
    loaded_.add(statement.loads);
    for (const std::size_t variable : statement.reach.variables.numbers()) {
      if (root_.regions.contains(variable)) regions_.insert(root_.regions.at(variable));
    }
  }

  /// Whether it may write to what the rest reads, or may check something that the rest rests on.
  bool matters(const Statement& statement) const {
    const Bits shared = statement.reach.variables.sharedWith(needed_);
    if (shared.meets(root_.data) &&
        (statement.reach.weight <= kWeightOfACheck || shared.meets(root_.functions)))
      return true;
    return std::ranges::any_of(statement.reach.variables.numbers(), [&](std::size_t variable) {
      return root_.regions.contains(variable) && regions_.contains(root_.regions.at(variable));
    });
  }

  static Expression shellOf(const Expression& code) {
    return {.operation = code.operation,
            .type = code.type,
            .variable = code.variable,
            .name = code.name};
  }

  /// It `continues` if what comes after it may reach one of the places.
  Expression cut(const Statement& statement, bool continues) {
    const Expression& code = *statement.code;
    if (!continues && !reaches(statement)) return {Operation::Halt, code.type};
    if (statement.form == Statement::Form::Let) return cutLet(statement, continues);
    if (statement.form == Statement::Form::Whole) {
      keep(statement);
      return code;
    }
    Expression made = statement.form == Statement::Form::Call ? code : shellOf(code);
    if (statement.form == Statement::Form::Call) {
      made.function = copyOf(*statement.callee, statement.parts[1], continues);
      needed_.add(statement.loads);
    } else {
      if (!code.is(Operation::Entry)) made.operands.push_back(code[0]);
      for (const Statement& branch : statement.parts | std::views::drop(1)) {
        if (code.is(Operation::Match)) {
          made.cases.push_back(
              {code.cases[made.cases.size()].pattern, std::nullopt, cut(branch, continues)});
        } else {
          made.operands.push_back(cut(branch, continues));
        }
      }
    }
    keep(statement.parts[0]);
    return made;
  }

  Expression cutLet(const Statement& statement, bool continues) {
    const Expression& code = *statement.code;
    const Statement& value = statement.parts[0];
    Expression rest = cut(statement.parts[1], continues);
    continues = continues || reaches(statement.parts[1]);
    const bool idle = code[0].is(Operation::Closure) || code[0].is(Operation::Constant);
    const bool stays =
        needed_.has(statement.variable) || (!idle && (exact_ || reaches(value) || matters(value)));
    if (!stays && !loaded_.has(statement.variable)) return rest;
    Expression made = shellOf(code);
    made.operands.push_back(stays ? cut(value, continues)
                                  : Expression{Operation::Skipped, code[0].type});
    if (code.is(Operation::Let)) {
      made.operands.push_back(std::move(rest));
    } else {
      made.cases.push_back({code.cases[0].pattern, std::nullopt, std::move(rest)});
    }
    return made;
  }

  const Root& root_;
  Bits places_;
  bool exact_;
  std::deque<Function>& copies_;
  /// The variables whose values may be used, and those that are at least captured.
  Bits needed_;
  Bits loaded_;
  std::set<std::size_t> regions_;
};

/// An effect in one entry point would keep the proofs for pure code from all the others.
bool isBestAsOne(const Program& program) {
  using enum Operation;
  const auto isUsed = [&](Operation operation) { return program.uses(operation); };
  const bool hasEffects =
      program.hasHandlers() ||
      std::ranges::any_of(
          std::array{NewCell, Write, Identical, Input, Outside, Unspecified, Expose}, isUsed);
  return program.places.size() <= kPlacesOfASmallProgram &&
         (program.entries.size() == 1 || !hasEffects);
}

bool isWorthReading(const Program& program) {
  std::size_t size = 0;
  visit(program.start->body, [&](const Expression& /*part*/) { ++size; });
  return size <= kLargestRoot;
}

/// Notes, for each place, the statements that cannot be cut and that reach it.
void addSources(const Statement& statement,
                std::map<std::size_t, std::vector<const Statement*>>& sources) {
  for (const Statement& part : statement.parts) addSources(part, sources);
  if (!statement.parts.empty()) return;
  for (const std::size_t place : statement.reach.places.numbers())
    sources[place].push_back(&statement);
}

Bits bitsOf(const PlaceList& places, const Program& program) {
  Bits bits;
  for (const Place* place : places) bits.add(positionOf(*place, program));
  return bits;
}

/// Places go together where the slice of one has to go through the statements of the other anyway.
std::vector<PlaceList> groupsOf(const PlaceList& places, const Root& root, const Program& program) {
  std::map<std::size_t, std::vector<const Statement*>> sources;
  addSources(root.start, sources);
  std::vector<PlaceList> alike;
  std::map<std::vector<const Statement*>, std::size_t> numbers;
  for (const Place* place : places) {
    const auto [number, added] =
        numbers.emplace(sources[positionOf(*place, program)], alike.size());
    (added ? alike.emplace_back() : alike[number->second]).push_back(place);
  }
  std::vector<std::pair<Statements, PlaceList>> cuts;
  for (PlaceList& group : alike) {
    std::deque<Function> copies;
    Cutter cutter(root, bitsOf(group, program), false, copies);
    cutter.copyOf(*program.start, root.start);
    cuts.emplace_back(std::move(cutter.kept), std::move(group));
  }
  std::ranges::stable_sort(cuts, std::greater(), [](const auto& cut) { return cut.first.size(); });
  std::vector<PlaceList> groups;
  std::vector<const Statements*> kept;
  for (const auto& [statements, group] : cuts) {
    const std::vector<const Statement*>& own = sources[positionOf(*group[0], program)];
    const std::size_t host =
        std::ranges::find_if(kept,
                             [&](const Statements* other) {
                               return std::ranges::all_of(own, [&](const Statement* source) {
                                 return other->contains(source);
                               });
                             }) -
        kept.begin();
    if (host == kept.size()) kept.push_back(&statements);
    groups.resize(kept.size());
    groups[host].insert(groups[host].end(), group.begin(), group.end());
  }
  for (PlaceList& group : groups) std::ranges::sort(group, {}, &Place::offset);
  std::ranges::sort(groups, {}, [](const PlaceList& group) { return group[0]->offset; });
  return groups;
}

}  // namespace

std::vector<std::shared_ptr<const Slice>> slicesOf(const Program& program,
                                                   const PlaceList& places) {
  if (isBestAsOne(program) || !isWorthReading(program))
    return {std::make_shared<Slice>(Slice{places, program.start, program.start})};
  const Root root(program);
  std::vector<std::shared_ptr<const Slice>> slices;
  for (PlaceList& group : groupsOf(places, root, program)) {
    const auto slice = std::make_shared<Slice>(Slice{std::move(group)});
    const Bits bits = bitsOf(slice->places, program);
    slice->start = Cutter(root, bits, false, slice->copies).copyOf(*program.start, root.start);
    slice->exact = Cutter(root, bits, true, slice->copies).copyOf(*program.start, root.start);
    slices.push_back(slice);
  }
  return slices;
}

std::vector<PlaceList> placesByEntry(const Program& program) {
  std::vector<PlaceList> all;
  for (const Entry& entry : program.entries) all.push_back(entry.places.value_or(program.places));
  if (all.size() == 1 || program.entries[0].places || !isWorthReading(program)) return all;
  const Root root(program);
  Bits before;
  const Statement* rest = &root.start;
  for (; !rest->code->is(Operation::Entry); rest = &rest->parts[1]) {
    if (rest->parts.size() < 2) return all;
    before.add(rest->parts[0].reach.places);
    for (const Statement& other : rest->parts | std::views::drop(2)) before.add(other.reach.places);
  }
  for (std::size_t i = 0; i < all.size(); ++i) {
    std::erase_if(all[i], [&](const Place* place) {
      const std::size_t position = positionOf(*place, program);
      return !before.has(position) && !rest->parts[i + 1].reach.places.has(position);
    });
  }
  return all;
}

}  // namespace cinch::verifier
