#compdef graphsieve
# Asks the completion for bash, which reads the command's help.

local script=${functions_source[_graphsieve]:A:h:h:h}/bash-completion/completions/graphsieve
local -a line=(${~words[1]} "${(@)words[2,CURRENT-1]}")
local offers
compset -P 1 '--*=' && line+=(${IPREFIX%=})
if offers=$(bash -c 'source "$0" && _graphsieve_offers "$@"' $script "$line[@]" "$PREFIX"); then
  compadd -- ${(f)offers}
else
  _files
fi
