#include "client/cli/command.h"

#include <CLI/CLI.hpp>
#include <cmath>

#include "client/cli/console.h"
#include "client/cli/terminal.h"
#include "graph/formats/encoding.h"
#include "graph/formats/fields.h"

namespace graphsieve {
namespace {

constexpr const char* kExamples =
    "Examples:\n"
    "  graphsieve ingest drugs drugs.smi\n"
    "  graphsieve search drugs --smarts 'c1ccccc1[OH]' --draw phenols.html\n"
    "  graphsieve match --pattern '(a)--(b)--(c)--(a)' friends.csv --report all\n"
    "  graphsieve search --help";

// Shows an option as its name and one word, without CLI11's notes on types and exclusions, and
// wraps what it says of options and commands.
class PlainHelp final : public CLI::Formatter {
 public:
  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_type_size() == 0 || option->get_positional() ? ""
                                                                    : " " + option->get_type_name();
  }

  std::string make_option_desc(const CLI::Option* option) const override {
    return beside_names(option->get_description());
  }

  std::string make_subcommand(const CLI::App* command) const override {
    std::ostringstream line;
    CLI::detail::format_help(line, command->get_name(), beside_names(command->get_description()),
                             get_column_width());
    return line.str();
  }

  std::string make_description(const CLI::App* app) const override {
    return wrapped(app->get_description(), width()) + '\n';
  }

 private:
  static size_t width() {
    const Terminal terminal = Terminal::of_results();
    return terminal.is_terminal ? std::max<size_t>(terminal.width, 60) : 100;
  }

  std::string beside_names(const std::string& text) const {
    return wrapped(text, width() - get_column_width());
  }
};

CLI::Option* parsed_option(CLI::App& app, const std::string& name, const std::string& help,
                           const std::string& expected,
                           const std::function<bool(const std::string&)>& parse) {
  return app.add_option_function<std::string>(
      name,
      [=](const std::string& text) {
        if (!parse(text)) throw CLI::ValidationError(name, '"' + text + "\" is not " + expected);
      },
      help);
}

// The API carries UTF-8 alone. A path may be any bytes, and a pattern has its own error.
void check_encoding(const CLI::App& command) {
  for (const CLI::Option* option : command.get_options()) {
    const std::string shown = option->get_name() + ' ' + option->get_type_name();
    const auto has = [&](const char* word) { return shown.find(word) != std::string::npos; };
    if (has("FILE") || has("DIR") || has("--pattern")) continue;
    for (const std::string& value : option->results()) {
      if (!is_utf8(value))
        throw UsageError(option->get_name() + ": \"" + value + "\" is not UTF-8");
    }
  }
}

// A complaint about a flag that the user never typed would be a riddle.
std::string variables_behind(const std::string& complaint, const CLI::App& command) {
  std::string note;
  for (const CLI::Option* option : command.get_options()) {
    const std::string& variable = option->get_envname();
    const std::string value = variable_or(variable, "");
    if (!value.empty() && complaint.find(option->get_name()) != std::string::npos) {
      note += "; " + variable + " is set";
    }
  }
  for (const CLI::App* inner : command.get_subcommands())
    note += variables_behind(complaint, *inner);
  return note;
}

std::string explain_extras(const CLI::App& app, const CLI::ExtrasError& error) {
  const std::vector<std::string> extras = app.remaining(/*recurse=*/true);
  if (extras.empty() || extras.front().starts_with('-')) return error.what();
  const auto named = app.get_subcommands();
  if (named.empty()) return "there is no command \"" + extras.front() + '"';
  const CLI::Option* smiles = named.front()->get_option_no_throw("--smiles");
  const bool may_be_query = smiles != nullptr && smiles->count() == 0;
  return error.what() +
         std::string(may_be_query ? "; a query goes after --pattern, --smiles or --smarts" : "");
}

}  // namespace

std::string variable_or(const std::string& name, const std::string& otherwise) {
  const char* value = std::getenv(name.c_str());
  return value != nullptr && *value != '\0' ? value : otherwise;
}

Flag Flag::required() const { return Flag(option_->required()); }
Flag Flag::excludes(Flag other) const { return Flag(option_->excludes(other.option_)); }
Flag Flag::shown_as(const std::string& word) const { return Flag(option_->type_name(word)); }
Flag Flag::needs(Flag other) const { return Flag(option_->needs(other.option_)); }

Flag Flag::not_empty() const {
  if (option_->get_expected_max() == 0) return *this;
  return Flag(option_->check(
      [](const std::string& value) { return value.empty() ? "the value is empty" : ""; }));
}

Flag Flag::or_variable() const {
  std::string name = "GRAPHSIEVE_" + option_->get_single_name();
  for (char& letter : name) letter = letter == '-' ? '_' : static_cast<char>(std::toupper(letter));
  return Flag(option_->envname(name));
}

bool Flag::is_given() const { return option_->count() != 0; }

Command Command::subcommand(const std::string& name, const std::string& description,
                            const std::string& examples) {
  return Command(app_->add_subcommand(name, description)->footer("Examples:\n" + examples),
                 chosen_);
}

void Command::heading(const std::string& heading) { app_->option_defaults()->group(heading); }

Flag Command::declared(CLI::Option* option) const {
  return takes_variables_ ? Flag(option).or_variable().not_empty() : Flag(option);
}

Flag Command::flag(const std::string& name, bool& value, const std::string& help) {
  return declared(app_->add_flag(name, value, help));
}

Flag Command::text(const std::string& name, std::string& value, const std::string& help) {
  return declared(app_->add_option(name, value, help));
}

Flag Command::texts(const std::string& name, std::vector<std::string>& values,
                    const std::string& help) {
  // Each value is taken as it is: CLI11's own lists would unpack one like [Na+].
  CLI::Option* option = app_->add_option(
      name,
      [&values](const CLI::results_t& given) {
        values = given;
        return true;
      },
      help);
  option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (option->get_positional()) option->expected(1, -1)->allow_extra_args();
  return declared(option);
}

Flag Command::choice(const std::string& name, std::string& value,
                     const std::vector<std::string>& choices, const std::string& help) {
  const std::string listed = CLI::detail::join(choices, ", ");
  const auto parse = [&value, choices](const std::string& text) {
    value = text;
    return std::ranges::find(choices, text) != choices.end();
  };
  return declared(parsed_option(*app_, name, help, "one of " + listed, parse)
                      ->type_name(listed.size() > 32 ? "NAME" : CLI::detail::join(choices, "|")));
}

Flag Command::count(const std::string& name, uint64_t& value, uint64_t least,
                    const std::string& help) {
  const auto parse = [&value, least](const std::string& text) {
    const auto number = parse_unsigned(text);
    value = number.value_or(0);
    return number && value >= least;
  };
  return declared(parsed_option(*app_, name, help,
                                "a whole number from " + std::to_string(least) + " up", parse)
                      ->type_name("N"));
}

Flag Command::amount(const std::string& name, double& value, const std::string& help,
                     bool allows_zero) {
  const auto parse = [&value, allows_zero](const std::string& text) {
    return CLI::detail::lexical_cast(text, value) && std::isfinite(value) &&
           (value > 0 || (allows_zero && value == 0));
  };
  return declared(parsed_option(*app_, name, help,
                                allows_zero ? "a number from 0 up" : "a number above 0", parse)
                      ->type_name("X"));
}

Flag Command::size(const std::string& name, uint64_t& bytes, const std::string& help) {
  const auto parse = [&bytes](const std::string& text) {
    const size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
    const auto number = parse_unsigned(text.substr(0, digits));
    const std::string unit = digits == text.size() ? "m" : lowercase(text.substr(digits));
    const size_t power = std::string_view("kmg").find(unit[0]);
    const std::string rest = unit.substr(1);
    if (!number || *number > UINT32_MAX || power == std::string_view::npos) return false;
    bytes = *number << (10 * (power + 1));
    return rest.empty() || rest == "b" || rest == "ib";
  };
  return declared(
      parsed_option(*app_, name, help, "a size such as 128M or 4G", parse)->type_name("SIZE"));
}

void Command::runs(std::function<Exit()> action) {
  app_->callback([chosen = chosen_, action = std::move(action)] { *chosen = action; });
}

void Command::prepares(std::function<void()> action) { app_->callback(std::move(action)); }

Exit run_program(int argc, char** argv, const std::function<void(Command&)>& declare) {
  CLI::App app("graphsieve: exact subgraph search across graph collections", "graphsieve");
  app.formatter(std::make_shared<PlainHelp>());
  app.set_version_flag("--version", "graphsieve " GRAPHSIEVE_VERSION);
  app.footer(kExamples);
  app.require_subcommand(0, 1);
  std::function<Exit()> chosen;
  Command program(&app, &chosen);
  declare(program);
  const auto wrong_usage = [&](const std::string& cause) {
    const auto named = app.get_subcommands();
    tell_error("graphsieve: " + cause + variables_behind(cause, app) + " (see graphsieve " +
               (named.empty() ? "" : named[0]->get_name() + " ") + "--help)");
    return Exit::usage;
  };
  try {
    app.parse(argc, argv);
    for (const CLI::App* command : app.get_subcommands()) check_encoding(*command);
    if (chosen) return chosen();
    std::cerr << app.help();
    return Exit::usage;
  } catch (const CLI::Success& request) {
    return static_cast<Exit>(app.exit(request));
  } catch (const CLI::ExtrasError& error) {
    return wrong_usage(explain_extras(app, error));
  } catch (const CLI::ParseError& error) {
    return wrong_usage(error.what());
  } catch (const UsageError& error) {
    return wrong_usage(error.what());
  }
}

}  // namespace graphsieve
