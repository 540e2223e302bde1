#pragma once

#include <functional>

#include "graphsieve/v1/graph_service.pb.h"
#include "storage/database.h"

namespace graphsieve {

/// Answers GraphService.ExportGraphs. `write` blocks for a slow reader.
void answer_export(const v1::ExportGraphsRequest& request, const Database& database,
                   Interrupt& interrupt,
                   const std::function<void(const v1::ExportGraphsResponse&)>& write);

}  // namespace graphsieve
