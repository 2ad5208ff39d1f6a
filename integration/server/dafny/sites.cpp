#include "integration/server/dafny/sites.h"

#include <algorithm>
#include <set>

namespace cinch::clients::dafny {
namespace {

/// The name of a variable has a `#` in it, and that of a function or a type a dot.
bool isBlock(const Form& form) {
  return form.isSymbol() && form.text.find("_correct") != std::string::npos &&
         form.text.find_first_of("#.") == std::string::npos;
}

bool steersControl(const Form& form) {
  return isBlock(form) || form.is("ControlFlow") || form.text.starts_with("%lbl%");
}

/// Dafny asserts a predicate piece by piece: `P#canCall(x) ==> P(x) || piece`. Only `P(x)` itself
/// is fit for induction.
Form wholeClaim(Form claim, const Forms& guards) {
  if (guards.empty() || !claim.startsWith("or")) return claim;
  const Form& guard = guards.back();
  const bool split = headOf(guard) == headOf(claim[1]) + "#canCall" &&
                     std::ranges::equal(argumentsOf(guard), argumentsOf(claim[1]), same);
  return split ? claim[1] : claim;
}

class Walker {
 public:
  Walker(Eraser& eraser, const Selection& selection) : eraser_(eraser), selection_(selection) {}

  /// Returns false unless it has seen every path.
  bool walk(const Form& form) {
    if (isBlock(form)) {
      // A block is taken out while it is walked, so that a cycle ends.
      auto block = blocks_.extract(form.text);
      if (block.empty() || ++paths_ > selection_.mostPaths || !walk(*block.mapped())) return false;
      return blocks_.insert(std::move(block)).inserted;
    }
    if (form.startsWith("let") && std::ranges::all_of(form[1].items, [](const Form& binding) {
          return isBlock(binding[0]);
        })) {
      for (const Form& binding : form[1].items) blocks_[binding[0].text] = &binding[1];
      return walk(form[2]);
    }
    if (form.startsWith("and")) {
      return std::ranges::all_of(argumentsOf(form), [&](const Form& part) { return walk(part); });
    }
    if (form.startsWith("=>") && form.size() == 3) return walkUnder(form[1], form[2]);
    if (!form.startsWith("!") || !mentions(form[2], ":lblneg"))
      return !anyPart(form, steersControl);
    Form labelled = eraser_.erase(form[1]);
    if (labelled.is("true")) return true;
    Forms parts = labelled.startsWith("or") ? labelled.items : Forms{named("or"), labelled};
    return parts[1].text.starts_with("%lbl%@") &&
           record(parts[1], {}, anyOf({parts.begin() + 2, parts.end()}));
  }

  std::vector<Site> finish() { return std::move(sites_); }

 private:
  bool walkUnder(const Form& premise, const Form& rest) {
    static const Shape kFails("(= (ControlFlow ? ?) (- 0 ?))");
    static const Shape kGoesOn("(= (ControlFlow ? ?) ?)");
    static const Shape kEquation("(= ?0 ?1)");
    const std::size_t before = premises_.size();
    const Renaming fields = fields_;
    const Forms parts = conjunctsIn(eraser_.erase(premise));
    const auto failure = std::ranges::find_if(
        parts, [](const Form& part) { return kFails.match(part).has_value(); });
    for (auto part = parts.begin(); part != failure; ++part) {
      if (part->text.starts_with("%lbl%+") || kGoesOn.match(*part)) continue;
      if (anyPart(*part, steersControl)) return false;
      if (const auto sides = kEquation.match(*part);
          sides && sides->at(0).text.starts_with("$index")) {
        fields_[sides->at(0).text] = sides->at(1);
      } else {
        premises_.emplace_back(withFields(*part, fields_), claims_.contains(part->str()));
      }
    }
    const bool seen = failure == parts.end() ? walk(rest)
                                             : record(negated(*failure), {failure + 1, parts.end()},
                                                      eraser_.erase(rest));
    premises_.resize(before);
    fields_ = fields;
    return seen;
  }

  bool record(const Form& off, Forms guards, Form claim) {
    const Form whole = implication(allOf(guards), claim);
    if (anyPart(whole, steersControl)) return false;
    for (const Form& part : conjunctsIn(whole)) claims_.insert(part.str());
    if (!selection_.wanted(whole)) return true;
    if (++paths_ > selection_.mostPaths) return false;
    for (; claim.startsWith("=>"); claim = Form(claim[2])) {
      std::ranges::move(conjunctsIn(claim[1]), std::back_inserter(guards));
    }
    Path path{.claim = wholeClaim(std::move(claim), guards)};
    for (const auto& [premise, asserted] : premises_)
      (asserted ? path.asserted : path.assumed).push_back(premise);
    std::ranges::move(guards, std::back_inserter(path.assumed));
    const auto [position, added] = positions_.try_emplace(off.str(), sites_.size());
    if (added) sites_.push_back({off, {}});
    sites_[position->second].paths.push_back(std::move(path));
    return true;
  }

  Eraser& eraser_;
  const Selection& selection_;
  std::map<std::string, const Form*> blocks_;
  /// Each with whether it is one of `claims_`.
  std::vector<std::pair<Form, bool>> premises_;
  std::set<std::string> claims_;
  Renaming fields_;
  std::vector<Site> sites_;
  std::map<std::string, std::size_t> positions_;
  std::size_t paths_ = 0;
};

}  // namespace

std::vector<Site> sitesOf(const Form& condition, Eraser& eraser, const Selection& selection) {
  Walker walker(eraser, selection);
  return walker.walk(condition) ? walker.finish() : std::vector<Site>();
}

}  // namespace cinch::clients::dafny
