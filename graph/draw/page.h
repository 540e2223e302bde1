#pragma once

// Puts pictures and their captions into one file that needs nothing else. All strings are text,
// whatever they hold.

#include <string>
#include <vector>

#include "graph/draw/picture.h"

namespace graphsieve {

struct Page {
  /// One hit.
  struct Card {
    std::string title;
    std::vector<std::string> details;
    /// Side by side.
    std::vector<Picture> pictures;
  };

  /// One pattern.
  struct Section {
    std::string heading;
    std::string summary;
    std::vector<Card> cards;
  };

  std::string title;
  std::vector<Section> sections;
  /// May be empty.
  std::string footer;
};

std::string html_of(const Page& page);
std::string svg_of(const Page& page);

}  // namespace graphsieve
