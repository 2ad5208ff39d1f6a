// Types as sorts. Types with one base have one sort, and so have all lists of one sort of element.
#pragma once

#include <deque>
#include <map>
#include <stdexcept>

#include "integration/verifier/engines/logic/datatypes.h"
#include "integration/verifier/engines/procedures/numbers.h"
#include "integration/verifier/engines/procedures/string_numbers.h"

namespace cinch::verifier::conditions {

/// The program is not pure, or has no finite encoding.
struct Unencodable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// What datatypes and their parts are called: as in the program, or so that any solver reads them.
enum class Names : std::uint8_t { Readable, Portable };

class Sorts {
 public:
  Sorts(z3::context& context, const Program& program, const Numbers& numbers, Names names);

  /// Throws `Unencodable`.
  z3::sort of(Type type);
  const Alternative& constructorOf(Type type, std::size_t position);
  /// The empty list and the one with a head and a tail; null if `sort` is no list.
  const std::vector<Alternative>* listOf(const z3::sort& sort) const;

  /// It takes the numbers of strings from `strings`, if that is given.
  z3::expr constant(const Datum& value, StringNumbers* strings = nullptr);
  /// Whether a string is the list of its characters. If they are only compared, it is a number.
  bool spellsStrings() const { return spellsStrings_; }
  const StringNumbers& strings() const { return strings_; }

 private:
  struct Layout {
    std::string name;
    /// Of a datatype: the name of each constructor, with that and the layout of each field.
    std::vector<std::pair<std::string, std::vector<std::pair<std::string, Layout*>>>> constructors;
    std::optional<Datatype> declared;
    bool list = false;
  };

  Layout& layoutOf(Type type);
  Layout& plainLayout(const z3::sort& sort);
  Layout& listLayout(Layout& element);
  Layout& dataLayout(Type type);
  const Datatype& declared(Type type);
  std::string spelt(std::string name);

  z3::context& context_;
  const Numbers& numbers_;
  Names names_;
  std::size_t named_ = 0;
  bool spellsStrings_;
  std::map<std::string, Layout> layouts_;
  std::map<Type, Layout*> data_;
  std::map<unsigned, const Layout*> lists_;
  StringNumbers strings_;
};

}  // namespace cinch::verifier::conditions
