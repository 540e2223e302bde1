#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
class Option;
}  // namespace CLI

namespace graphsieve {

enum class Exit : int { done = 0, error = 1, usage = 2, partial = 3 };

/// Wrong usage that only shows once the arguments are taken together.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The value of an environment variable, unless it is unset or empty.
std::string variable_or(const std::string& name, const std::string& otherwise);

/// A flag or positional argument that has been declared.
class Flag {
 public:
  explicit Flag(CLI::Option* option) : option_(option) {}
  /// Each of these returns the flag.
  Flag required() const;
  Flag excludes(Flag other) const;
  /// The word for its value in the help.
  Flag shown_as(const std::string& word) const;
  Flag needs(Flag other) const;
  /// Refuses an empty value, which is most likely a shell variable that was never set.
  Flag not_empty() const;
  /// Unless it is given, takes its variable: GRAPHSIEVE_TOKEN_FILE for --token-file.
  Flag or_variable() const;
  /// Only while the command runs.
  bool is_given() const;

 private:
  CLI::Option* option_;
};

/// Declares one command. It wraps CLI11, whose header takes long to compile.
/// A name without dashes is a positional argument. Variables must outlive the program's run.
class Command {
 public:
  explicit Command(CLI::App* app, std::function<Exit()>* chosen) : app_(app), chosen_(chosen) {}

  Command subcommand(const std::string& name, const std::string& description,
                     const std::string& examples);
  /// The flags declared from now on stand under this heading in the help.
  void heading(const std::string& heading);

  /// The flags declared from now on are all or_variable() and not_empty().
  void take_variables() { takes_variables_ = true; }

  Flag flag(const std::string& name, bool& value, const std::string& help);
  Flag text(const std::string& name, std::string& value, const std::string& help);
  Flag texts(const std::string& name, std::vector<std::string>& values, const std::string& help);
  Flag choice(const std::string& name, std::string& value, const std::vector<std::string>& choices,
              const std::string& help);
  /// A whole number from `least` up.
  Flag count(const std::string& name, uint64_t& value, uint64_t least, const std::string& help);
  /// A finite number above 0, or with `allows_zero`, from 0 up.
  Flag amount(const std::string& name, double& value, const std::string& help,
              bool allows_zero = false);
  /// Bytes: a number with K, M or G (powers of 1024), or without for megabytes.
  Flag size(const std::string& name, uint64_t& bytes, const std::string& help);

  /// What the command does.
  void runs(std::function<Exit()> action);
  /// What the program does between parsing and any command.
  void prepares(std::function<void()> action);

 private:
  Flag declared(CLI::Option* option) const;

  CLI::App* app_;
  std::function<Exit()>* chosen_;
  bool takes_variables_ = false;
};

/// Lets `declare` add the commands, parses the arguments, and runs the command chosen.
Exit run_program(int argc, char** argv, const std::function<void(Command&)>& declare);

}  // namespace graphsieve
