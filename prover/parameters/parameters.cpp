#include "prover/parameters/parameters.h"

#include <charconv>
#include <stdexcept>
#include <string>

namespace cinch {
namespace {

/// Keeps the products and sums of entries far from overflow.
constexpr int kLargestEntry = 100000000;

template <class Number>
bool parse(std::string_view text, Number& entry) {
  Number value{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  const Number least = std::is_integral_v<Number> ? 1 : 0;
  const bool valid =
      error == std::errc() && end == text.end() && value >= least && value <= kLargestEntry;
  if (valid) entry = value;
  return valid;
}

bool parse(std::string_view text, bool& entry) {
  if (text != "0" && text != "1") return false;
  entry = text == "1";
  return true;
}

}  // namespace

void Parameters::set(std::string_view assignment) {
  const std::string key(assignment.substr(0, assignment.find('=')));
  const std::string_view text = assignment.substr(std::min(key.size() + 1, assignment.size()));
  const char* problem = "no such parameter";
#define ENTRY(type, name, value, meaning) \
  if (key == #name) problem = parse(text, name) ? nullptr : "bad value for " #type " (" meaning ")";
#include "prover/parameters/table.inc"
#undef ENTRY
  if (problem != nullptr) throw std::invalid_argument(key + ": " + problem);
}

}  // namespace cinch
