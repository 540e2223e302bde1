#include "graph/chem/depict.h"

#include <GraphMol/RWMol.h>
#include <dlfcn.h>

#include <filesystem>

#include "graph/chem/depict_module.h"
#include "graph/error.h"

namespace graphsieve {
namespace {

constexpr const char* kModule = "libgraphsieve_depict.so";

auto* load_module() {
  const std::filesystem::path folder =
      std::filesystem::read_symlink("/proc/self/exe").parent_path();
  const std::filesystem::path installed = folder.parent_path() / "lib/graphsieve" / kModule;
  const auto path = exists(folder / kModule) ? folder / kModule : installed;
  void* module = dlopen(path.c_str(), RTLD_NOW);
  void* function = module != nullptr ? dlsym(module, "graphsieve_depict") : nullptr;
  if (function == nullptr) {
    fail(ErrorCode::unavailable,
         "drawing molecules needs {} beside the program or in ../lib/graphsieve: {}", kModule,
         dlerror());
  }
  return reinterpret_cast<decltype(graphsieve_depict)*>(function);
}

}  // namespace

std::string depict(const SourceText& source, const Highlight& highlight) {
  static auto* const kDepict = load_module();
  std::string svg;
  chem::with_rdkit(source.format, [&] {
    const chem::Molecule molecule = chem::read_molecule(source);
    kDepict(*molecule, highlight, svg);
  });
  return svg;
}

}  // namespace graphsieve
