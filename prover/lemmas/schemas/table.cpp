#include "prover/lemmas/schemas/schema.h"
#include "prover/lemmas/schemas/sources.h"

namespace cinch {
namespace {

struct Schema {
  const char* name;
  bool on;
  double delay;
  double discount;
  Fillings (*fill)(const StuckGoal& goal, Term root, Session& session);
};

Proposals proposeBy(const Schema& schema, Session& session, const StuckGoal& goal, Term root) {
  Proposals proposals;
  for (const auto& [forms, wanted, instance, untestable] : schema.fill(goal, root, session)) {
    for (const Term law : untestable ? forms : passing(session, forms, wanted)) {
      proposals.push_back({.formula = law,
                           .closes = instance,
                           .conditional = instance.has_value(),
                           .discount = schema.discount});
    }
  }
  return proposals;
}

}  // namespace

Terms generalArgumentsOf(const Symbol* function) {
  Terms variables;
  for (const Sort sort : function->domain)
    variables.push_back(function->bank->scratchVariable(sort, variables.size()));
  return variables;
}

LemmaSources schemaSources(Session& session) {
  const Parameters& p = session.parameters;
  const std::vector<Schema> table{
      {"partitions", p.partitions, 0, p.partitionDiscount, partitionsIn},
      {"heredity", p.heredity, p.heredityDelay, p.heredityDiscount, heredityIn},
      {"quotients", p.quotients, 0, p.quotientDiscount, quotientsIn},
      {"relations", p.relations, 0, p.relationDiscount, relationsIn},
      {"inverses", p.inverses, 0, p.inverseDiscount, inversesIn},
      {"distances", p.distances, 0, p.distanceDiscount, distancesIn}};
  LemmaSources sources;
  for (const Schema& schema : table) {
    if (schema.on)
      sources.push_back(
          {schema.name, schema.delay, std::bind_front(proposeBy, schema, std::ref(session))});
  }
  return sources;
}

}  // namespace cinch
