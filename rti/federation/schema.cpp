#include "rti/federation/schema.hpp"

#include <nlohmann/json.hpp>

#include "rti/federation/keys.hpp"

namespace tactus::rti {
namespace {

using Schema = nlohmann::ordered_json;

Schema schema_of(Table table);

Schema typed(const char* type) { return {{"type", type}}; }
Schema number_from_zero() { return {{"type", "number"}, {"minimum", 0}}; }
Schema list_of(Schema each) { return {{"type", "array"}, {"items", std::move(each)}}; }
Schema table_of(Schema each) {
  return {{"type", "object"}, {"additionalProperties", std::move(each)}};
}
Schema either(Schema one, Schema other) {
  return {{"anyOf", Schema::array({std::move(one), std::move(other)})}};
}
Schema one_or_more_texts() { return either(typed("string"), list_of(typed("string"))); }

Schema schema_of(const Key& key) {
  switch (key.form) {
    case Form::text:
      return typed("string");
    case Form::texts:
      return one_or_more_texts();
    case Form::choice:
      return {{"enum", key.choices}};
    case Form::boolean:
      return typed("boolean");
    case Form::integer:
      return {{"type", "integer"}, {"minimum", key.least}, {"maximum", key.most}};
    case Form::number:
      return number_from_zero();
    case Form::time:
    case Form::instant:  // Editors show a date to the schema as text.
    case Form::size:
      return either(number_from_zero(), typed("string"));
    case Form::command:
      return either(typed("string"), list_of(either(typed("string"), typed("number"))));
    case Form::table:
      return typed("object");
    case Form::named_texts:
      return table_of(typed("string"));
    case Form::conditions:
      return either(typed("string"), table_of(typed("string")));
    case Form::inputs:
      return table_of(either(one_or_more_texts(), schema_of(Table::input)));
    case Form::iteration:
      return either(typed("boolean"), schema_of(Table::iterate));
    case Form::section:
      return schema_of(key.inner);
    case Form::sections:
      return list_of(schema_of(key.inner));
    case Form::anything:
      break;
  }
  return Schema::object();
}

Schema schema_of(Table table) {
  Schema schema = table_of(false);
  for (const Key& key : definitions_of(table)) {
    Schema& property = schema["properties"][key.name];
    property["description"] = key.meaning;
    property.update(schema_of(key));
    if (key.required) schema["required"].push_back(key.name);
  }
  return schema;
}

}  // namespace

std::string federation_schema() {
  Schema schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
                {"title", "A federation file of Tactus"}};
  schema.update(schema_of(Table::top));
  return schema.dump(2) + "\n";
}

}  // namespace tactus::rti
