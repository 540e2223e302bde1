# Completion for graphsieve. It reads the command's help, so it knows every command and flag.

# Prints the entries of a help text, one a line: heading, name, a flag's value, description.
_graphsieve_entries() {
  "$@" --help 2>/dev/null | awk '
    function flush(  names, count, i) {
      count = split(name, names, ",")
      if (value ~ /\|/) { text = value; gsub(/\|/, ", ", text); value = "NAME" }
      for (i = 1; i <= count; ++i) print heading "|" names[i] "|" value "|" text
      name = ""
    }
    /^[^ ]/ { flush(); heading = $1 }
    heading == "Examples:" { exit }
    /^  [^ ]/ {
      flush()
      name = $1; sub(/^-.,/, "", name)
      value = ($0 ~ /^  -[^ ]* [^ ]/) ? $2 : ""
      text = $0; sub(/^  [^ ]+( [^ ]+)? */, "", text)
    }
    /^   / { sub(/^ +/, ""); text = text (text == "" ? "" : " ") $0 }
    END { flush() }'
}

# Prints the choices that a description begins with, as in "a, b (default) or c".
_graphsieve_choices() {
  local text=${1// (default)/} word='[a-z0-9-]+'
  local list="^([a-z0-9, -]+: )?($word(, $word)+( or $word)?)( \(|$)"
  [[ $text =~ $list ]] || return 0
  text=${BASH_REMATCH[2]/ or /, }
  printf '%s\n' "${text//, /$'\n'}"
}

# Given a command line up to the cursor, prints what its last word may be. Fails if that is a path.
_graphsieve_offers() {
  local program=$1 current=${*: -1} word heading name value text
  local entries command='' awaited='' about='' has_files=''
  entries=$(_graphsieve_entries "$program")
  for word in "${@:2:$#-2}"; do
    if [[ -n $awaited ]]; then
      awaited=''
      continue
    fi
    while IFS='|' read -r heading name value text; do
      [[ $name == "$word" && $heading != Positionals: ]] || continue
      awaited=$value about=$text
      if [[ $heading == Subcommands: ]]; then
        command=$word
        entries=$(_graphsieve_entries "$program" "$command")
      fi
      break
    done <<<"$entries"
  done

  if [[ -n $awaited ]]; then
    [[ $awaited != *@(FILE|DIR)* ]] && _graphsieve_choices "$about"
    return
  fi
  while IFS='|' read -r heading name value text; do
    if [[ $current == -* ]]; then
      [[ $name != -* ]] || echo "$name"
    elif [[ $heading == Subcommands: ]]; then
      echo "$name"
    elif [[ $heading == Positionals: ]]; then
      _graphsieve_choices "$text"
      [[ $name != *@(FILE|DIR)* ]] || has_files=yes
    fi
  done <<<"$entries"
  [[ -z $has_files ]]
}

_graphsieve() {
  local words=("${1/#\~\//$HOME/}") offers place word
  # Bash splits --flag=value and HOST:PORT into three words each.
  for ((place = 1; place < COMP_CWORD; ++place)); do
    word=${COMP_WORDS[place]}
    if [[ $word == : ]]; then
      ((++place))
    elif [[ $word != = ]]; then
      words+=("$word")
    fi
  done
  if offers=$(_graphsieve_offers "${words[@]}" "$2"); then
    mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$2")
  else
    compopt -o default 2>/dev/null
  fi
  return 0
}

complete -F _graphsieve graphsieve
