#include "integration/verifier/engines/unrolling/unrolling.h"

#include <algorithm>

namespace cinch::verifier::symbolic {
namespace {

constexpr int kLongestDecoded = 1 << 16;
constexpr int kSmallInput = 64;
/// What it takes to evaluate one expression on unknown values.
constexpr std::int64_t kStepsInATick = 6;

/// The store has an array as its history. Each entry is built from a position, a value and the
/// entry before it; the first has only the value of all other elements, or nothing for an input.
class Unroller : public Executor {
 public:
  Unroller(const Program& program, Vocabulary& vocabulary, std::size_t depth, bool unbounded,
           const Targets& targets, std::size_t nesting, const Budget& budget)
      : Executor(program, vocabulary, {budget.left() / kStepsInATick, nesting, budget.end},
                 unbounded),
        bound_(depth),
        targets_(targets),
        budget_(budget),
        solver_(solverWith(vocabulary.context(), Arithmetic::Default)),
        character_(z3::function("character", integer(), integer(), integer(), integer())) {}

  Unrolled run(const Function& start) {
    result_.exhaustive = program_.separateInputs;
    for (const Path& whole : explore(start))
      result_.inhabited = result_.inhabited || isPossible(whole);
    budget_.charge(kStepsInATick * ticks());
    return std::move(result_);
  }

 private:
  z3::sort integer() const { return vocabulary_.context().int_sort(); }

  /// Brings the solver to the facts of `path`.
  z3::check_result check(const Path& path, const Exprs& more = {}) {
    const std::size_t shared = asserted_.sharedWith(path.facts).size();
    if (asserted_.size() > shared) solver_.pop(asserted_.size() - shared);
    for (const Fact& fact : path.facts.items(shared)) {
      solver_.push();
      solver_.add(fact.formula);
    }
    asserted_ = path.facts;
    solver_.push();
    solver_.add(vectorOf(vocabulary_.context(), more));
    constexpr unsigned kWork = 400000;
    const z3::check_result answer = budget_.check(solver_, z3::expr_vector(solver_.ctx()), kWork);
    model_ = answer == z3::sat && !more.empty() ? modelOf(solver_) : std::nullopt;
    solver_.pop();
    if (budget_.spent()) throw Overwhelmed("it takes too long");
    return answer;
  }

  bool isPossible(const Path& path) {
    if (path.facts.size() == 0 || path.facts == possible_) return true;
    if (check(path) == z3::unsat) return false;
    possible_ = path.facts;
    return true;
  }

  /// Returns whether the path may go one level deeper.
  bool admits(const Path& path, std::size_t level) {
    if (level >= bound_ && (!result_.complete || isPossible(path))) result_.complete = false;
    return level < bound_ && isPossible(path);
  }

  Outcomes call(const Symbolic& function, const Path& path) override {
    if (function->is(Node::Form::Hidden)) {
      result_.exhaustive = false;
      return {{path, function->parts[0]}};
    }
    // A function can also come back to itself through a cell or through data.
    std::size_t& level = levels_[function->function];
    if (level > 0 && !admits(path, level)) return {};
    ++level;
    Outcomes outcomes = enter(function, path);
    --level;
    return outcomes;
  }

  std::size_t arityOf(const Node& /*hidden*/) override { return 1; }

  Outcomes unfold(const Symbolic& hidden, const Path& path) override {
    Outcomes outcomes;
    const std::size_t level = nesting_[hidden->index];
    for (std::size_t i = 0; i < hidden->type->constructors.size(); ++i) {
      const Types& types = hidden->type->constructors[i].fields;
      if (!types.empty() && level >= bound_ && !admits(path, level)) continue;
      Path after = path;
      Symbolics fields = unknowns(types, after);
      Symbolics inside = fields;
      visitOpen(inside, [&](const Symbolic& field) { nesting_[field->index] = level + 1; });
      outcomes.push_back({std::move(after), built(hidden->type, i, std::move(fields))});
    }
    return outcomes;
  }

  Symbolics unknowns(const Types& types, Path& path) {
    Symbolics values;
    for (const Type type : types) values.push_back(unknown(type, "field", path));
    return values;
  }

  /// An unknown function is tried as one that ignores its argument.
  Symbolic unknown(Type type, const std::string& label, Path& path) override {
    if (type->isPlain()) {
      Symbolic value = unknownPlain(type, label, path);
      if (type->is(Kind::Int) || type->is(Kind::String)) sizes_.push_back(value->terms.back());
      return value;
    }
    if (type->isProduct()) return built(type, 0, unknowns(type->constructors[0].fields, path));
    Node node{Node::Form::Hidden, type, {}, newIndex()};
    if (type->is(Kind::Function) || type->is(Kind::Cell))
      node.parts = unknowns({type->result()}, path);
    if (!type->isMutable()) return share(std::move(node));
    Symbolic content = node.parts.empty() ? built(type, 0, {}) : node.parts[0];
    if (type->is(Kind::Array)) {
      node.terms = {sizes_.emplace_back(vocabulary_.variable(label, integer()))};
      assumeRange(node, path);
    }
    auto [after, location] = newLocation(std::move(node), std::move(content), path);
    path = std::move(after);
    return location;
  }

  void noteInput(const Symbolic& value, Path& path) override { path.inputs.add(value); }

  void expose(const Symbolic& /*value*/, Path& /*path*/) override { result_.exhaustive = false; }

  void bound(const z3::expr& /*term*/, const z3::expr& fact, Path& path) override {
    path.assume(fact, Fact::Role::Range);
  }

  Stance stanceOn(const Place& /*limit*/) const override {
    return range_ ? Stance::Follow : Stance::Ignore;
  }

  bool implies(const Path& path, const z3::expr& formula) override {
    return check(path, {!formula}) == z3::unsat;
  }

  std::optional<Order> relate(const Symbolic& a, const Symbolic& /*b*/, Operation /*operation*/,
                              Path& path) override {
    if (!involves(a->type, {Kind::Cell})) return std::nullopt;
    return unknownOrder(path);
  }

  Outcome allocate(const Expression& site, const Symbolics& operands, Path path) override {
    Node location{.type = site.type, .site = &site};
    if (site.is(Operation::NewCell)) return newLocation(location, operands[0], std::move(path));
    const bool filled = site.is(Operation::Fill);
    location.terms = {filled ? operands[0]->term() : vocabulary_.number(operands.size())};
    Symbolic history =
        built(site.type, 0, operands.empty() ? operands : Symbolics{operands.back()});
    for (std::size_t i = 0; !filled && i + 1 < operands.size(); ++i) {
      const Symbolic position = plain(program_.integer, {vocabulary_.number(i)});
      history = built(site.type, 0, {position, operands[i], history});
    }
    return newLocation(location, history, std::move(path));
  }

  /// What is first read of an input is noted as if it had been opened, under the array's index.
  Outcomes read(const Symbolic& array, const Symbolic& position, const Path& path) override {
    std::vector<std::pair<z3::expr, Symbolic>> cases;
    const auto add = [&](const Node& entry) {
      const z3::expr here = equality(position->term(), entry.parts[0]->term());
      if (!here.is_false()) cases.emplace_back(here, entry.parts[1]);
      return here.is_true();
    };
    const Node* entry = path.store.at(array->index).get();
    for (; entry->parts.size() > 1 && !add(*entry); entry = entry->parts[2].get()) tick();
    Path after = path;
    if (entry->parts.size() == 1) cases.emplace_back(vocabulary_.truth(true), entry->parts[0]);
    // The earliest reading of a position is the one that counts.
    const auto covers = [&](const auto& known) {
      return known.first == array->index && add(*known.second);
    };
    if (entry->parts.empty() && std::ranges::none_of(path.opened.items(), covers)) {
      cases.emplace_back(vocabulary_.truth(true),
                         unknown(array->type->element(), "element", after));
      after.opened.add({array->index, built(array->type, 0, {position, cases.back().second})});
    }
    Outcomes outcomes;
    for (const auto& [here, value] : cases) {
      if (std::optional<Path> found = after.with(here)) outcomes.push_back({*found, value});
      if (!after.assume(negated(here))) break;
    }
    return merged(std::move(outcomes));
  }

  void write(const Symbolic& array, const Symbolic& position, const Symbolic& value,
             Path& path) override {
    Symbolic& history = path.store.at(array->index);
    history = built(array->type, 0, {position, value, history});
  }

  z3::expr characterOf(const Node& string, const z3::expr& position) override {
    return character_(string.terms[0], string.terms[1], position);
  }

  Outcomes gather(Outcomes outcomes, const Path& /*start*/, std::size_t /*age*/) override {
    constexpr std::size_t kFewPaths = 3;
    if (outcomes.size() <= kFewPaths) return outcomes;
    std::erase_if(outcomes, [&](const Outcome& outcome) { return !isPossible(outcome.path); });
    return outcomes;
  }

  void fail(const Place& place, const Path& path) override {
    if ((!targets_.wanted(place) && result_.inhabited) || check(path) == z3::unsat) return;
    result_.inhabited = true;
    if (!targets_.wanted(place)) return;
    result_.suspect.insert(&place);
    Exprs formulas;
    for (const Fact& fact : path.facts.items()) formulas.push_back(fact.formula);
    Exprs small{vocabulary_.truth(true)};
    for (const z3::expr& variable : vocabulary_.variablesIn(formulas)) {
      if (std::ranges::count(sizes_, variable.id(), &z3::expr::id) == 0) continue;
      small.push_back(-kSmallInput <= variable && variable <= kSmallInput);
    }
    if (check(path, small) != z3::sat) check(path, {small.front()});
    if (!model_) return;
    Input input{path.call ? path.call->index : 0};
    for (const Parameter& parameter : program_.entries[input.entry].inputs)
      input.arguments.push_back(path.call ? decode(path.call->parts[input.arguments.size()], path)
                                          : simplest(parameter.type));
    for (const Symbolic& read : path.inputs.items()) input.unknowns.push_back(decode(read, path));
    targets_.tryOut(input);
  }

  mpz_class valueOf(const z3::expr& term) const {
    const z3::expr value = model_->eval(term, true);
    return numberIn(value).value_or(value.is_true() ? 1 : 0);
  }

  std::size_t lengthOf(const Node& value) const {
    return std::clamp<mpz_class>(valueOf(value.terms.back()), 0, kLongestDecoded).get_ui();
  }

  Datum decodePlain(const Node& value) const {
    Datum datum{value.type};
    if (value.type->is(Kind::Float)) {
      datum.real = valueOf(value.terms[1]) != 0 ? std::numeric_limits<double>::quiet_NaN()
                                                : floatOfRank(valueOf(value.term()));
    } else if (!value.type->is(Kind::String)) {
      datum.number = valueOf(value.term());
    } else if (const std::string* text = vocabulary_.textOf(
                   {model_->eval(value.terms[0], true), model_->eval(value.terms[1], true)})) {
      datum.text = *text;
    } else {
      for (std::size_t i = 0; i < lengthOf(value); ++i) {
        const z3::expr code = character_(value.terms[0], value.terms[1], vocabulary_.number(i));
        datum.text +=
            model_->has_interp(character_) ? static_cast<char>(valueOf(code).get_si()) : 'a';
      }
    }
    return datum;
  }

  static Datum simplest(Type type) {
    if (std::optional<Datum> datum = simplestDatum(type)) return *datum;
    throw Overwhelmed("an input has no finite value");
  }

  Datum decode(const Symbolic& input, const Path& path) const {
    const Node& value = *path.resolved(input);
    if (value.is(Node::Form::Plain)) return decodePlain(value);
    if (value.is(Node::Form::Hidden) && value.parts.empty()) return simplest(value.type);
    Datum datum{value.type, value.is(Node::Form::Built) ? value.index : 0};
    datum.raised = value.raised;
    for (const Symbolic& part : value.parts) datum.parts.push_back(decode(part, path));
    if (!value.type->is(Kind::Array) || lengthOf(value) == 0) return datum;
    datum.parts.assign(lengthOf(value), simplest(value.type->element()));
    path.opened.find([&](const auto& known) {
      const Symbolics& reading = known.second->parts;
      const mpz_class position = known.first == value.index ? valueOf(reading[0]->term()) : -1;
      if (position >= 0 && position < datum.parts.size()) {
        datum.parts[position.get_ui()] = decode(reading[1], path);
      }
      return false;
    });
    return datum;
  }

  std::size_t bound_;
  const Targets& targets_;
  Budget budget_;
  z3::solver solver_;
  z3::func_decl character_;
  Trail<Fact> asserted_;
  Trail<Fact> possible_;
  std::optional<z3::model> model_;
  /// The integers and lengths among the inputs.
  Exprs sizes_;
  /// How many calls of each function are under way.
  std::map<const Function*, std::size_t> levels_;
  /// How deep in an input each hidden value lies.
  std::map<std::size_t, std::size_t> nesting_;
  Unrolled result_;
};

}  // namespace

std::optional<Unrolled> unroll(const Program& program, const Function& start, z3::context& context,
                               std::size_t depth, bool unbounded, const Targets& targets,
                               std::size_t nesting, const Budget& budget) {
  Vocabulary vocabulary(context);
  try {
    return Unroller(program, vocabulary, depth, unbounded, targets, nesting, budget).run(start);
  } catch (const Overwhelmed&) {
    return std::nullopt;
  }
}

}  // namespace cinch::verifier::symbolic
