#pragma once
// A case file as a tree of values that remember where they were written.

#include <filesystem>
#include <string>
#include <vector>

namespace corral {

struct Value {
  enum class Kind { boolean, number, text, list, table };

  Kind kind = Kind::table;
  double number = 0;  ///< Also a boolean, as 0 or 1.
  std::string text;
  std::vector<Value> items;  ///< Of a list, or of a table in the order of the file.
  std::string key;           ///< In its table, as it was spelt.
  std::string place;         ///< "FILE:LINE", or the command-line option.
  bool is_override = false;  ///< It comes from the command line.
  bool is_added = false;     ///< And the file has no such key.

  /// Null if the table lacks the key. Letter case does not matter, but an exact match wins.
  const Value* find(const std::string& name) const;
  Value* find(const std::string& name);
};

// All of these throw InputError.

Value parse_document(const std::string& text, const std::string& file_name);
Value read_document(const std::filesystem::path& path);

/// One TOML value; what is not one is taken as a string.
Value parse_value(const std::string& text, const std::string& place);

/// Applies KEY=VALUE, where KEY has dots between its tables.
void apply_override(Value& document, const std::string& assignment);

/// A value, or a key, in TOML.
std::string to_toml(const Value& value);
std::string toml_key(const std::string& key);

}  // namespace corral
