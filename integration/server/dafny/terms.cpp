// Operators, datatypes, function values and the heap.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "integration/server/dafny/translator.h"
#include "rewrite/term.h"

namespace cinch::clients::dafny {
namespace {

bool isFormula(const std::string& head) {
  constexpr std::array kHeads{"true", "false",  "not",    "and", "or",
                              "=>",   "forall", "exists", "$Is", "$IsAlloc"};
  return holds(kHeads, head) || head.ends_with("#canCall");
}

bool isApplication(const std::string& head) {
  constexpr std::string_view kApply = "Apply";
  return head.starts_with(kApply) &&
         head.find_first_not_of("0123456789", kApply.size()) == std::string::npos;
}

}  // namespace

Form Translator::termOf(const Form& sort, const Form& form, const Scope& scope) {
  Typed typed = term(form, scope);
  sorts_.unify(sort, typed.sort);
  return std::move(typed.term);
}

Translator::Typed Translator::term(const Form& form, const Scope& scope) {
  if (form.kind == Form::Kind::Numeral) return {form, named("Int")};
  if (form.kind == Form::Kind::Decimal) return {form, named("Real")};
  if (const auto local = scope.find(form.text); local != scope.end()) return local->second;
  const std::string& head = headOf(form);
  const auto arguments = argumentsOf(form);
  if (isFormula(head)) return {formula(form, Polarity::Both, scope), named("Bool")};
  if (const auto operation = theoryOperation(form))
    return applied(form[0], *operation, arguments, scope);
  if (head == "Heap#Read") return fieldOf(form[1], form[2], form[3], scope);
  if (isApplication(head)) return application(form, scope);
  if (head == "AtLayer" || head.ends_with("#Handle")) return closure(form, scope);
  if (const Function::Fact* body = program_.bodyOf(form)) return defined(form, *body, scope);
  if (const auto operation = sorts_.operation(head)) {
    const std::string* tested = sorts_.constructorTestedBy(head);
    Form function = tested != nullptr ? filled("(_ is ?0)", {named(*tested)}) : named(head);
    if (operation->needsSort) function = filled("(as ?0 ?1)", {function, operation->range});
    return applied(function, *operation, arguments, scope);
  }
  const auto fields = program_.destructors.find(head);
  if (fields != program_.destructors.end() && sorts_.operation(fields->second[0].constructor))
    return destructed(fields->second, form[1], scope);
  return declared(form, scope);
}

Translator::Typed Translator::applied(const Form& head, const Operation& operation,
                                      std::span<const Form> arguments, const Scope& scope) {
  if (arguments.size() != operation.domain.size())
    throw Unreadable("the arguments differ in number");
  Forms call{head};
  for (std::size_t i = 0; i < arguments.size(); ++i)
    call.push_back(termOf(operation.domain[i], arguments[i], scope));
  return {arguments.empty() ? head : listOf(std::move(call)), operation.range};
}

std::optional<Operation> Translator::theoryOperation(const Form& call) {
  constexpr std::array kArithmetic{"+", "-", "*", "/", "div", "mod"};
  constexpr std::array kRelations{"=", "distinct", "<", "<="};
  if (!call.isList()) return std::nullopt;
  const std::string& head = headOf(call);
  const Form sort = sorts_.unknown();
  const Forms operands(argumentsOf(call).size(), sort);
  if (holds(kArithmetic, head)) return Operation{{}, operands, sort};
  if (holds(kRelations, head)) return Operation{{}, operands, named("Bool")};
  if (head == "ite") return Operation{{}, {named("Bool"), sort, sort}, sort};
  if (head == "to_real") return Operation{{}, {named("Int")}, named("Real")};
  if (head == "to_int") return Operation{{}, {named("Real")}, named("Int")};
  if (head != "select" && head != "store") return std::nullopt;
  const Form index = sorts_.unknown();
  const Form array = filled("(Array ?0 ?1)", {index, sort});
  return head == "select" ? Operation{{}, {array, index}, sort}
                          : Operation{{}, {array, index, sort}, array};
}

Translator::Typed Translator::destructed(const std::vector<FieldOf>& fields, const Form& subject,
                                         const Scope& scope) {
  const Typed whole = term(subject, scope);
  std::optional<Typed> result;
  for (const FieldOf& field : fields) {
    const std::optional<Operation> selector = sorts_.operation(selectorOf(field));
    if (!selector) throw Unreadable("a destructor is of two types");
    sorts_.unify(selector->domain[0], whole.sort);
    Form value = called(selectorOf(field), {whole.term});
    if (result) {
      sorts_.unify(result->sort, selector->range);
      value = filled("(ite ((_ is ?0) ?1) ?2 ?3)",
                     {named(field.constructor), whole.term, value, result->term});
    }
    result = {std::move(value), selector->range};
  }
  return *result;
}

/// `ApplyN(types, heap, f, arguments)`. The heap is left out. So a function that may read it is
/// applied on one heap only, and in the body of a function only if that has no heap.
Translator::Typed Translator::application(const Form& call, const Scope& scope) {
  const auto parts = argumentsOf(call);
  const auto heap = std::ranges::find_if(parts, isHeap);
  if (parts.end() - heap < 3) throw Unreadable("a function takes no arguments");
  if (!isBound(*heap) && !heap->is("$OneHeap") && !heapless_.contains(heap[1].text)) {
    if (!heapOfApplications_) heapOfApplications_ = heap->str();
    if (*heapOfApplications_ != heap->str()) throw Unreadable("a function may read the heap");
  }
  if (scope.contains(kHeapParameter)) throw Unreadable("a function may read the heap");
  Forms sorts;
  for (auto part = heap + 1; part != parts.end(); ++part) sorts.push_back(sorts_.unknown());
  Operation operation{{}, {called("=>", sorts)}, sorts.back()};
  operation.domain.insert(operation.domain.end(), sorts.begin(), sorts.end() - 1);
  return applied(named("@"), operation, {heap + 1, parts.end()}, scope);
}

/// A lambda is `AtLayer(lambda#1(HandleN(lambda#2(captured), precondition, frame)))`.
Translator::Typed Translator::closure(const Form& value, const Scope& scope) {
  const auto opened = [&](const Form& use) {
    const auto found = program_.abstractions.find(headOf(use));
    if (found == program_.abstractions.end()) throw Unreadable("a function value is not defined");
    const Abstraction& abstraction = found->second;
    return std::pair(abstraction.bound,
                     substituted(inListIdioms(abstraction.body, head_),
                                 pairedUp(abstraction.captured, argumentsOf(use))));
  };
  Form use = value;
  if (value.startsWith("AtLayer")) {
    const Form handle = opened(value[1]).second;
    if (!headOf(handle).starts_with("Handle")) throw Unreadable("a function value is not defined");
    use = handle[1];
  }
  const auto [bound, body] = opened(use);
  Scope inner = scope;
  const Forms variables = bind(bound, inner);
  if (variables.empty()) throw Unreadable("a function takes no arguments");
  const Typed result = term(body, inner);
  Forms sorts;
  for (const Form& variable : variables) sorts.push_back(variable[1]);
  sorts.push_back(result.sort);
  return {filled("(lambda ?0 ?1)", {listOf(variables), result.term}), called("=>", sorts)};
}

Form Translator::sortOfField(const std::string& field) {
  const auto [entry, added] = fieldSorts_.try_emplace(field);
  if (added)
    entry->second =
        field == "IndexField" ? filled("(Array Int ?0)", {sorts_.unknown()}) : sorts_.unknown();
  return entry->second;
}

Translator::Typed Translator::fieldOfAll(const Form& heap, const Form& field, const Scope& scope) {
  if (!isHeap(heap) || !isField(field)) throw Unreadable("a field is not known");
  if (heap.isList()) {
    const bool known =
        isField(heap[3]) || heap[3].is("alloc") || heap[3].startsWith("MultiIndexField");
    if (!known) throw Unreadable("a field is not known");
    Typed before = fieldOfAll(heap[1], field, scope);
    if (!same(heap[3], field)) return before;
    return {called("store", {before.term, termOf(named("Ref"), heap[2], scope),
                             termOf(sortOfField(field.text), heap[4], scope)}),
            before.sort};
  }
  const std::string name = fmt::format("{} {}", heap.text, field.text);
  if (const auto local = scope.find(name); local != scope.end()) return local->second;
  if (isBound(heap)) throw Unreadable("a heap is quantified over");
  const Form sort = filled("(Array Ref ?0)", {sortOfField(field.text)});
  instances_.try_emplace(name, Forms(), sort);
  return {named(name), sort};
}

Translator::Typed Translator::fieldOf(const Form& heap, const Form& object, const Form& field,
                                      const Scope& scope) {
  const auto local = scope.find(fmt::format("{} {} {}", heap.text, field.text, object.text));
  if (local != scope.end()) return local->second;
  const Form objects = fieldOfAll(heap, field, scope).term;
  return {called("select", {objects, termOf(named("Ref"), object, scope)}),
          sortOfField(field.text)};
}

}  // namespace cinch::clients::dafny
