#include "integration/languages/dminor/lowering/formulas.h"

#include <fmt/format.h>

#include <array>
#include <regex>

namespace cinch::dminor {
namespace {

/// By `Sort`.
constexpr std::array kTypesOfSorts{"(!Any)",  "{null}", "Integer", "Text",
                                   "Logical", "{Any*}", "{}"};

bool holds(const mpz_class& a, const std::string& sign, const mpz_class& b) {
  if (sign == "!=") return a != b;
  return a == b ? sign.ends_with('=') : sign[0] == (a < b ? '<' : '>');
}

/// Makes a type test of each comparison of a tag with a number.
std::string withTypeTests(std::string formula) {
  static const std::regex kComparison(
      R"((?:(\d+) ([<>=!]+) )?([\w.]+)\.sort_(\d+)(?: ([<>=!]+) (\d+))?)");
  for (std::smatch found; std::regex_search(formula, found, kComparison);) {
    const std::string sorts = found[4];
    std::vector<std::string> types;
    for (std::size_t tag = 0; tag < sorts.size(); ++tag) {
      if ((!found[1].matched || holds(mpz_class(found[1]), found[2], tag)) &&
          (!found[6].matched || holds(tag, found[5], mpz_class(found[6])))) {
        types.emplace_back(kTypesOfSorts.at(sorts[tag] - '0'));
      }
    }
    const std::string type = types.empty()       ? kTypesOfSorts[0]
                             : types.size() == 1 ? types[0]
                                                 : fmt::format("({})", fmt::join(types, " | "));
    formula = found.prefix().str() + found[3].str() + " in " + type + found.suffix().str();
  }
  return std::regex_replace(formula, std::regex(R"(\(Any where value in (\w+)\))"), "$1");
}

}  // namespace

std::string tagLabelFor(const std::vector<Sort>& sorts) {
  std::string label = "sort_";
  for (const Sort sort : sorts) label += std::to_string(static_cast<int>(sort));
  return label;
}

std::string inDminor(std::string formula) {
  for (const auto& [from, to] : {std::pair{R"(len ([\w.]+))", "$1.Count"},
                                 {" = ", " == "},
                                 {" <> ", " != "},
                                 {R"(\bnot )", "!"}}) {
    formula = std::regex_replace(formula, std::regex(from), to);
  }
  return withTypeTests(std::move(formula));
}

}  // namespace cinch::dminor
