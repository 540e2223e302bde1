#include "server/hits.h"

#include <algorithm>

namespace graphsieve {

Count Hits::mapping_count() const {
  Count total = counts.empty() ? entries : 0;
  for (const Count count : counts) total += count;
  return total;
}

void Hits::truncate(uint32_t kept) {
  if (kept >= entries) return;
  size_t id_bytes = 0;
  size_t smiles_bytes = 0;
  size_t images = 0;
  for (uint32_t entry = 0; entry < kept; ++entry) {
    if (!ids.empty()) id_bytes = ids.find('\n', id_bytes) + 1;
    if (!smiles.empty()) smiles_bytes = smiles.find('\n', smiles_bytes) + 1;
    if (!mapping_sizes.empty()) images += counts[entry].value() * mapping_sizes[entry];
  }
  entries = kept;
  ends_within_graph = false;
  ids.resize(id_bytes);
  counts.resize(std::min<size_t>(counts.size(), kept));
  mapping_sizes.resize(std::min<size_t>(mapping_sizes.size(), kept));
  mappings.resize(images);
  smiles.resize(smiles_bytes);
  properties.resize(std::min<size_t>(properties.size(), kept));
  serials.resize(std::min<size_t>(serials.size(), kept));
}

}  // namespace graphsieve
