// Types as sorts. Entities that can stand for one another are the constructors of one datatype, so
// that a concept is what an induction expects. Any other union has a constructor for each member.
#pragma once

#include <deque>
#include <map>

#include "integration/verifier/encoding/numbers.h"
#include "integration/verifier/encoding/string_numbers.h"

namespace cinch::verifier {

struct Constructor {
  z3::func_decl make;
  z3::func_decl test;
  std::vector<z3::func_decl> fields;

  z3::expr built(const z3::expr& value) const;
  z3::expr field(std::size_t index, const z3::expr& value) const;
};

class Sorts {
 public:
  Sorts(z3::context& context, const Program& program, const Numbers& numbers);

  z3::sort of(Type type);
  /// Of a tuple, a record or an entity.
  const Constructor& constructorOf(Type member);
  /// The empty list and the one with a head and a tail; null if `sort` is no list.
  const std::vector<Constructor>* listOf(const z3::sort& sort) const;

  /// Whether `value`, of `type`, is one of its `member`.
  z3::expr is(Type type, Type member, const z3::expr& value);
  z3::expr inject(Type type, Type member, const z3::expr& value);
  z3::expr project(Type type, Type member, const z3::expr& value);
  /// Whether each value of `from` that `to` takes is the same term in both.
  bool agree(Type from, Type to);
  /// Whether the sort of `type` has entities that are not of that type.
  bool hasOthers(Type type);

  z3::expr constant(const Value& value);
  /// Whether a string is the list of its characters. If they are only compared, it is a number.
  bool spellsStrings() const { return spellsStrings_; }
  const StringNumbers& strings() const { return strings_; }

 private:
  struct Layout;
  struct Variant {
    std::string name;
    std::vector<std::pair<std::string, Layout*>> fields;
  };
  struct Layout {
    std::string name;
    std::vector<Variant> variants;
    std::optional<z3::sort> sort;
    std::vector<Constructor> constructors;
    bool list = false;
  };

  void groupEntities(const Program& program);
  Layout& layoutOf(Type type);
  Layout& share(Layout layout);
  Layout& familyLayout(const std::vector<Type>& family);
  Layout& listLayout(Layout& element);
  Layout& unionLayout(Type type);
  Variant variantOf(Type type, const std::string& name);
  void declare(Layout& root);
  /// Null if the union is the datatype of its entities.
  const Constructor* tagOf(Type type, Type member);

  z3::context& context_;
  const Numbers& numbers_;
  const Program& program_;
  bool spellsStrings_;
  std::map<Type, std::shared_ptr<std::vector<Type>>> families_;
  std::map<std::vector<Type>, std::string> conceptNames_;
  std::map<std::string, Layout> layouts_;
  std::map<Type, Layout*> byType_;
  std::map<std::pair<Type, Type>, std::size_t> tags_;
  std::map<unsigned, const Layout*> lists_;
  StringNumbers strings_;
};

}  // namespace cinch::verifier
