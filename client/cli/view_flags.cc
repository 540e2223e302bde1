#include "client/cli/view_flags.h"

namespace graphsieve {

void ViewFlags::declare(Command& command) {
  command.flag("--explain", explain, "Show the plan, what each filter left, and the time taken");
  command.text("--draw", draw_path, "Draw the hits into FILE.html or FILE.svg").shown_as("FILE");
  command.count("--draw-limit", draw_limit, 1, "The most hits to draw (default: 50)");
}

}  // namespace graphsieve
