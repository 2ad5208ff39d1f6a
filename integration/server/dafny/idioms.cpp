#include "integration/server/dafny/idioms.h"

#include <fmt/format.h>

namespace cinch::clients::dafny {
namespace {

/// A length is compared with a number up to this by looking at that many elements.
constexpr int kShort = 3;

constexpr std::string_view kAtEitherEnd = R"(
  (Seq#Build ?0 ?1)                        (Seq#Append ?0 (Seq#Cons ?1 Seq#Empty))
  (Seq#Take ?0 (Seq#Length ?0))            ?0
  (Seq#Take ?0 0)                          Seq#Empty
  (Seq#Drop ?0 0)                          ?0
  (Seq#Take (Seq#Slice ?0 0 ?) ?1)         (Seq#Slice ?0 0 ?1)
  (Seq#Drop (Seq#Slice ?0 0 ?1) ?2)        (Seq#Slice ?0 ?2 ?1)
  (select (Map#Domain ?0) ?1)              (not (= (select ?0 ?1) Map#None))
  (select (Map#Elements ?0) ?1)            (Map#Value (select ?0 ?1))
  (Map#Build ?0 ?1 ?2)                     (store ?0 ?1 (Map#Some ?2))
)";

constexpr std::string_view kFromFront = R"(
  (Seq#Index ?0 0)                         (Seq#First ?0)
  (Seq#Index ?0 1)                         (Seq#First (Seq#Rest ?0))
  (Seq#Drop ?0 1)                          (Seq#Rest ?0)
  (Seq#Drop ?0 2)                          (Seq#Rest (Seq#Rest ?0))
)";

constexpr std::string_view kFromBack = R"(
  (Seq#Index ?0 (- (Seq#Length ?0) 1))     (Seq#First ?0)
  (Seq#Index ?0 (- (Seq#Length ?0) 2))     (Seq#First (Seq#Rest ?0))
  (Seq#Take ?0 (- (Seq#Length ?0) 1))      (Seq#Rest ?0)
  (Seq#Take ?0 (- (Seq#Length ?0) 2))      (Seq#Rest (Seq#Rest ?0))
  (Seq#Append ?0 ?1)                       (Seq#Append ?1 ?0)
  (Seq#Index ?0 ?1)                        (Back#Index ?0 ?1)
  (Seq#Take ?0 ?1)                         (Back#Take ?0 ?1)
  (Seq#Drop ?0 ?1)                         (Back#Drop ?0 ?1)
  (Seq#Update ?0 ?1 ?2)                    (Back#Update ?0 ?1 ?2)
  (Seq#Slice ?0 ?1 ?2)                     (Back#Slice ?0 ?1 ?2)
)";

std::string rulesOnLists() {
  std::string rules = R"(
    (Seq#Append Seq#Empty ?0)              ?0
    (Seq#Append ?0 Seq#Empty)              ?0
    (Seq#Append (Seq#Cons ?0 ?1) ?2)       (Seq#Cons ?0 (Seq#Append ?1 ?2))
    (<= (Seq#Length ?0) 0)                 (= ?0 Seq#Empty)
    (= (Seq#Length ?0) 0)                  (= ?0 Seq#Empty)
    (< (Seq#Length ?0) 0)                  false
  )";
  for (int length = 0; length <= kShort; ++length) {
    rules += fmt::format(R"(
      (= {0} (Seq#Length ?0))              (= (Seq#Length ?0) {0})
      (< {0} (Seq#Length ?0))              (not (<= (Seq#Length ?0) {0}))
      (<= {0} (Seq#Length ?0))             (not (< (Seq#Length ?0) {0}))
      (< (Seq#Length ?0) {1})              (<= (Seq#Length ?0) {0})
      (<= (Seq#Length ?0) {1})   (or (= ?0 Seq#Empty) (<= (Seq#Length (Seq#Rest ?0)) {0}))
      (= (Seq#Length ?0) {1})    (and (not (= ?0 Seq#Empty)) (= (Seq#Length (Seq#Rest ?0)) {0}))
    )",
                         length, length + 1);
  }
  return rules;
}

}  // namespace

Head headThatSuits(const Forms& bodies) {
  static const Shape kWithoutFirst("(Seq#Drop ? 1)");
  static const Shape kWithoutLast("(Seq#Take ?0 (- (Seq#Length ?0) 1))");
  int lead = 0;
  for (const Form& body : bodies) {
    const auto has = [&](const Shape& shape) {
      return anyPart(body, [&](const Form& part) { return shape.match(part).has_value(); }) ? 1 : 0;
    };
    lead += has(kWithoutLast) - has(kWithoutFirst);
  }
  return lead > 0 ? Head::Back : Head::Front;
}

Form inListIdioms(Form formula, Head head) {
  static const Rules kCommon(kAtEitherEnd);
  static const Rules kFront(kFromFront);
  static const Rules kBack(kFromBack);
  static const Rules kLists(rulesOnLists());
  return kLists.exhaust(
      (head == Head::Front ? kFront : kBack).applyOnce(kCommon.exhaust(std::move(formula))));
}

Form withOpenEnds(Form body, const Form& precondition) {
  std::string rules;
  for (Form bound : conjunctsIn(precondition)) {
    if (bound.startsWith("<") && bound[1].text == "0") bound = filled("(<= 1 ?0)", {bound[2]});
    if (!bound.startsWith("<=")) continue;
    rules += fmt::format("(= {0} {1}) (<= {1} {0}) (= {1} {0}) (<= {1} {0})\n", bound[1].str(),
                         bound[2].str());
  }
  return Rules(rules).applyOnce(std::move(body));
}

}  // namespace cinch::clients::dafny
