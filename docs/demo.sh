#!/usr/bin/env bash
# Loads the 5,000 NCI molecules of Debian's rdkit-data and searches them. `./run demo` runs this.
# shellcheck disable=SC2016
set -euo pipefail
exec 2>&1

database=build/demo.db
rm -rf "$database"

show() {
  local shown=()
  for word in "${@:2}"; do
    [[ $word =~ ^[[:alnum:]_./-]+$ ]] && shown+=("$word") || shown+=("'$word'")
  done
  printf '\n# %s\n$ build/graphsieve %s --db %s\n' "$1" "${shown[*]}" "$database"
  build/graphsieve "${@:2}" --db "$database"
}

# Exit code 3 says that some records were rejected.
show "Load the molecules. A few have impossible valences; each is named, and the rest load." \
  ingest nci /usr/share/RDKit/Data/NCI/first_5K.smi || (($? == 3))
show "Barbiturates" search nci --smiles 'O=C1CC(=O)NC(=O)N1'
show "Sulfa drugs: sulfanilamides with a free amino group" \
  search nci --smarts '[NH2]c1ccc(cc1)S(=O)(=O)N' --limit 5
show "Is caffeine there?" search nci --smiles 'Cn1cnc2c1c(=O)n(C)c(=O)n2C' --match exact
show "How many have a primary amine that is no amide?" \
  search nci --smarts '[NX3;H2;!$(NC=O)]' --summary
show "Count the nitro groups of 1,3,5-trinitrobenzenes" search nci --report count --unique \
  --smarts '[N+;$(Nc1cc([N+])cc([N+])c1)](=O)[O-]'
