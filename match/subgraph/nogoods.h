#pragma once

#include <cstdint>
#include <vector>

#include "match/subgraph/domain_frame.h"

namespace graphsieve {

/// What the runs before a restart have refuted, after Lecoutre, Sais, Tabary and Vidal, "Nogood
/// Recording from Restarts". A run leaves one *chain*: the decisions it stood on, each with the
/// images that its vertex still had. Wherever the decisions before a link hold again, its vertex
/// needs no other image.
class Nogoods {
 public:
  struct Link {
    uint32_t vertex;
    uint32_t image;
    std::vector<uint64_t> remaining;
  };

  void clear(uint32_t vertices) {
    chains_.clear();
    watches_.assign(vertices, {});
  }

  /// The first link holds everywhere: applying it is left to the caller.
  void add(std::vector<Link> chain) {
    for (size_t i = 0; i + 1 < chain.size(); ++i) {
      watches_[chain[i].vertex].push_back(
          {chain[i].image, static_cast<uint32_t>(chains_.size()), static_cast<uint32_t>(i)});
    }
    chains_.push_back(std::move(chain));
  }

  /// Narrows `frame` now that `vertex` has an image. False if the node is refuted already.
  template <typename Rows>
  bool propagate(Rows rows, uint32_t vertex, std::span<const uint32_t> images,
                 DomainFrame& frame) const {
    for (const Watch& watch : watches_[vertex]) {
      if (watch.image != images[vertex]) continue;
      const std::vector<Link>& chain = chains_[watch.chain];
      for (size_t i = 1; i < chain.size() && images[chain[i - 1].vertex] == chain[i - 1].image;
           ++i) {
        if (i <= watch.link) continue;
        const Link& link = chain[i];
        const bool survives =
            images[link.vertex] != kNone
                ? has_bit(link.remaining, images[link.vertex])
                : frame.keep(rows, frame.place_of(link.vertex), link.remaining.data());
        if (!survives) return false;
      }
    }
    return true;
  }

 private:
  struct Watch {
    uint32_t image;
    uint32_t chain;
    uint32_t link;
  };

  std::vector<std::vector<Link>> chains_;
  /// By vertex.
  std::vector<std::vector<Watch>> watches_;
};

}  // namespace graphsieve
