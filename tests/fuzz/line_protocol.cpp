// The line protocol. The input is a line, read as the answer to requests of each sort.
#include "federates/stdio/answer.hpp"
#include "federates/stdio/json.hpp"
#include "tests/fuzz/target.hpp"

namespace tactus::fuzz {
namespace {

using namespace stdio;

Value value_of(std::string_view text) {
  JsonReader reader(text);
  Value value = read_value(reader);
  reader.finish();
  return value;
}

void expect_round_trip(const Value& value) {
  std::string text;
  append_value(text, value);
  expect(is_utf8(text) && text.find('\n') == std::string::npos, "a value is written as one line");
  const Value again = value_of(text);
  expect(again.type() == value.type() && again.data() == value.data(), "a value reads back");
}

}  // namespace

void try_input(std::string_view input) {
  std::vector<Value> values;
  for (const Op op : {Op::start, Op::save, Op::evaluate}) {
    try {
      const Answer answer = read_answer(op, input);
      for (const Publication& each : answer.publish) values.push_back(each.value);
      for (const auto& [name, value] : answer.set) values.push_back(value);
      values.push_back(value_of(input));
    } catch (const BadAnswer& error) {
      expect(is_utf8(complaint(op, input, error.what())), "a complaint is UTF-8");
    }
  }
  for (const Value& value : values) expect_round_trip(value);
}

std::vector<std::string> seeds() {
  return {R"({"set":{"a":[1.5,NaN],"b":{"re":1,"im":-2e3},"c":{"k":["\ud83d\ude00",null,10]}}})"};
}

}  // namespace tactus::fuzz
