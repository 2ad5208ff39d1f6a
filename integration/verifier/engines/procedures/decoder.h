// From a model to an input. The input is only a guess until it has been run.
#pragma once

#include "integration/verifier/engines/procedures/encoding.h"
#include "integration/verifier/run/interpreter.h"

namespace cinch::verifier::conditions {

/// The elements of a list in a model, or nothing if there are too many.
using ElementReader = std::function<std::optional<Exprs>(const z3::expr& list)>;

class Decoder {
 public:
  /// With no `reader`, a list is read by its constructors.
  Decoder(Encoding& encoding, const z3::model& model, ElementReader reader = {})
      : encoding_(encoding), model_(model), reader_(std::move(reader)) {}

  /// `entry` is a procedure of that role. Where the model has no value of a type, it takes the
  /// simplest. Nothing if there is none.
  std::optional<Input> inputOf(const Procedure& entry);
  /// They make the model's choices, and refer to this decoder.
  Surroundings surroundings();
  std::optional<Datum> decode(const z3::expr& term, Type type);

 private:
  std::optional<Datum> decodeAnew(const z3::expr& term, Type type);
  Datum number(const z3::expr& term, Type type) const;
  char32_t character(const mpz_class& code);
  Datum string(const z3::expr& term, Type type);
  Datum list(const z3::expr& term, Type type);
  Exprs elementsOf(const z3::expr& list) const;

  Encoding& encoding_;
  z3::model model_;
  ElementReader reader_;
  /// With those that the model adds.
  StringNumbers strings_ = encoding_.sorts.strings();
  std::map<mpz_class, char32_t> characters_;
  /// By the number of a term, which it holds on to. There is no value yet while its parts are read.
  std::map<std::pair<unsigned, Type>, std::pair<z3::expr, std::optional<Datum>>> decoded_;
};

}  // namespace cinch::verifier::conditions
