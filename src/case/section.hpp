#pragma once
// Typed access to one table of a case file. Every error names the file, line, key and cause.

#include <optional>

#include "src/case/document.hpp"
#include "src/case/formula.hpp"
#include "src/case/keys.hpp"

namespace corral {

/// A value and the full name of its key.
class Entry {
 public:
  Entry(Value value, std::string name, const Scope& constants)
      : value_(std::move(value)), name_(std::move(name)), constants_(&constants) {}

  const Value& value() const { return value_; }
  std::string origin() const { return value_.place + ": " + name_; }
  [[noreturn]] void fail(const std::string& cause) const;

  /// A finite number, which may be written as a constant formula.
  double number() const;
  double number_above(double bound) const;
  double number_at_least(double bound) const;
  int integer(int least, int most) const;
  bool boolean() const;

  /// A string as it is, or a number as it is written.
  std::string text() const;
  Formula formula(int dim, bool has_time) const;

  /// The index of the value among the choices.
  std::size_t choice(const std::vector<std::string>& choices) const;

  template <class T>
  T choice(const Choices<T>& table) const {
    return table[choice(names_of(table))].second;
  }

  /// A bare value is a list of one.
  std::vector<Entry> list() const;
  std::vector<Entry> list(int count, const std::string& meaning) const;
  std::vector<double> numbers() const;

 private:
  Value value_;
  std::string name_;
  const Scope* constants_;
};

class Section {
 public:
  /// `table` may be null, for a table that the file lacks. Refuses keys that are not declared.
  Section(const Value* table, std::string name, const std::string& file, std::vector<Key> keys,
          const Scope& constants);

  bool has(const std::string& key) const { return table_.find(key) != nullptr; }

  /// The value, or else the key's default, or else nothing.
  std::optional<Entry> find(const std::string& key);
  Entry get(const std::string& key);

  /// The value, or else `fallback`, for a default that depends on other keys.
  Entry get(const std::string& key, const std::string& fallback);

  /// Takes the key not to be there.
  void ignore(const std::string& key);

  /// Refuses the key if it is there.
  void forbid(const std::string& key, const std::string& reason);

  /// Sets what `as_toml` gives for a key.
  void record(const std::string& key, const Value& value) { used_[key] = to_toml(value); }

  /// Whether the key comes from the command line.
  bool is_override(const std::string& key) const {
    return has(key) && table_.find(key)->is_override;
  }

  std::string origin() const { return table_.place + ": " + name_; }
  [[noreturn]] void fail(const std::string& cause) const;

  /// The keys that were asked for, with defaults filled in and their help.
  std::string as_toml() const;

 private:
  const Key& declaration(const std::string& key) const;

  Value table_;
  std::string name_;
  std::vector<Key> keys_;
  const Scope* constants_;
  std::map<std::string, std::string> used_;
};

/// Refuses a table's keys unless they are among `names`, each once.
void check_keys(const Value& table, const std::string& prefix,
                const std::vector<std::string>& names);

}  // namespace corral
