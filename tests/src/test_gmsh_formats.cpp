// The versions and dialects of the file format.

#include <fmt/format.h>

#include <cstring>

#include "src/base/errors.hpp"
#include "src/mesh/gmsh/gmsh_mesh.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/meshes.hpp"

namespace corral::test {
namespace {

const std::vector<std::string> formats = {"2.2-0", "2.2-1", "4.0-0", "4.1-0", "4.1-1"};

/// Commands that save the mesh as PREFIX-VERSION-BINARY.msh in each format that Gmsh writes.
std::string save_all(const std::string& prefix) {
  std::string commands;
  for (const std::string& format : formats) {
    commands += fmt::format("Mesh.MshFileVersion = {}; Mesh.Binary = {}; Save \"{}-{}.msh\";\n",
                            format.substr(0, 3), format.back(), prefix, format);
  }
  return commands;
}

std::filesystem::path saved(const std::string& geo, const std::string& prefix,
                            const std::string& format) {
  return gmsh_file(geo, "-0").replace_filename(fmt::format("{}-{}.msh", prefix, format));
}

/// Text has 16 digits, so its nodes may differ from binary ones in the last bit.
bool are_alike(const Mesh& a, const Mesh& b) {
  const auto are_close = [](Position p, Position q) { return length(p - q) < 4e-15; };
  const auto are_equal = [](const Face& f, const Face& g) {
    return std::tie(f.cell, f.side, f.other_cell, f.other_side, f.boundary,
                    f.orientation.reverses_first) == std::tie(g.cell, g.side, g.other_cell,
                                                              g.other_side, g.boundary,
                                                              g.orientation.reverses_first);
  };
  return a.shapes == b.shapes && a.boundary_names == b.boundary_names &&
         std::equal(a.nodes.begin(), a.nodes.end(), b.nodes.begin(), b.nodes.end(), are_close) &&
         std::equal(a.faces.begin(), a.faces.end(), b.faces.begin(), b.faces.end(), are_equal);
}

Mesh parse(const std::string& bytes) { return GmshMesh(bytes, "test.msh").build({}); }

/// A square inside four blocks, of which every other one is clockwise.
const std::string disc_script = R"(
  Point(9) = {0, 0, 0};
  For k In {1:4}
    Point(k) = {Cos(k * Pi / 2), Sin(k * Pi / 2), 0};
    Point(4 + k) = {Cos(k * Pi / 2) / 2, Sin(k * Pi / 2) / 2, 0};
  EndFor
  For k In {1:4}
    Circle(k) = {k, 9, k % 4 + 1}; Line(4 + k) = {4 + k, k % 4 + 5}; Line(8 + k) = {k, 4 + k};
  EndFor
  For k In {1:4}
    s = (-1)^k; Curve Loop(k) = {s * k, s * (k % 4 + 9), -s * (4 + k), -s * (8 + k)};
    Plane Surface(k) = {k};
  EndFor
  Curve Loop(5) = {5:8}; Plane Surface(5) = {5};)";

const std::string channel =
    R"(
  Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {2, 1, 0}; Point(4) = {0, 1, 0};
  Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {1, 4};
  Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1};
  Transfinite Curve{1, 3} = 3; Transfinite Curve{2, 4} = 2; Transfinite Surface{1};
  Periodic Curve{2} = {4} Translate{2, 0, 0};
  Physical Curve("no slip", 1) = {1, -3}; Physical Curve(7) = {3}; Physical Curve("ends", 8) = {2, 4};
  Physical Surface("fluid", 1) = {1}; Physical Surface("again", 2) = {1};
  Mesh 2;)" +
    save_all("plain") + "Mesh.SaveParametric = 1;" + save_all("parametric") +
    "Mesh.SaveParametric = 0; Mesh.PartitionCreateGhostCells = 1; PartitionMesh 2;" +
    save_all("partitioned");

/// A square that is periodic along x, in the binary dialects that Gmsh 4.8 does not write here.
std::string binary_square(bool is_41, int size_bytes, bool is_swapped) {
  std::string bytes = fmt::format("$MeshFormat\n{} 1 {}\n", is_41 ? "4.1" : "4", size_bytes);
  const auto put = [&](auto value) {
    std::string raw(sizeof value, '\0');
    std::memcpy(raw.data(), &value, sizeof value);
    bytes += is_swapped ? std::string(raw.rbegin(), raw.rend()) : raw;
  };
  using List = std::vector<int>;
  const auto ints = [&](const List& list) { std::for_each(list.begin(), list.end(), put); };
  const auto sizes = [&](const List& list) {
    for (const int value : list) size_bytes == 4 ? put(value) : put(std::int64_t{value});
  };
  const auto reals = [&](const List& list) {
    for (const double value : list) put(value);
  };
  const auto tags = [&](const List& list) { is_41 ? sizes(list) : ints(list); };
  const auto block = [&](int dim, int tag, int third, int count) {
    ints({is_41 ? dim : tag, is_41 ? tag : dim, third});
    sizes({count});
  };
  ints({1});
  bytes += "\n$EndMeshFormat\n$Entities\n";
  sizes({0, 1, 0, 0}), ints({5}), reals({0, 0, 0, 1, 0, 0}), sizes({1}), ints({-9}), sizes({0});
  bytes += "\n$EndEntities\n$Nodes\n";
  sizes(is_41 ? List{1, 4, 1, 4} : List{1, 4}), block(2, 1, 0, 4);
  if (is_41) sizes({1, 2, 3, 4});
  for (int k = 0; k < 4; ++k) ints(is_41 ? List{} : List{k + 1}), reals({k % 2, k / 2, 0});
  bytes += "\n$EndNodes\n$Elements\n";
  sizes(is_41 ? List{2, 2, 1, 2} : List{2, 2});
  block(1, 5, 1, 1), tags({1, 1, 2}), block(2, 1, 3, 1), tags({2, 1, 2, 4, 3});
  bytes += "\n$EndElements\n$Periodic\n";
  tags({1}), ints({1, 2, 4}), sizes({is_41 ? 16 : -1});
  reals({1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}), sizes({2}), tags({2, 1, 4, 3});
  return bytes + "\n$EndPeriodic\n";
}

}  // namespace

TEST_CASE("Every format, order and shape gives the same disc, which converges", "[gmsh]") {
  const std::string shape = GENERATE("", "Recombine Surface{3:5};", "Recombine Surface{1:5};");
  const int is_incomplete = GENERATE(0, 1);
  std::string geo =
      disc_script + shape + fmt::format("Mesh.SecondOrderIncomplete = {};", is_incomplete);
  for (const int faces : {4, 8}) {
    geo += fmt::format("Delete Meshes; Transfinite Curve{{1:12}} = {};", faces + 1);
    geo += "Transfinite Surface{1:5}; Mesh 2;";
    for (int order = 1; order <= 4; ++order) {
      geo += fmt::format("SetOrder {};", order) + save_all(fmt::format("{}-{}", faces, order));
    }
  }
  for (int order = 1; order <= 4; ++order) {
    CAPTURE(shape, is_incomplete, order);
    const auto disc = [&](int faces, const std::string& format) {
      return GmshMesh::read(saved(geo, fmt::format("{}-{}", faces, order), format)).build({});
    };
    const Mesh mesh = disc(4, formats[0]);
    CHECK(mesh.order == order);
    CHECK(mesh.has(CellShape::quadrilateral) == !shape.empty());
    CHECK(mesh_flaw(mesh).empty());
    for (const std::string& format : formats) CHECK(are_alike(mesh, disc(4, format)));

    // The errors on either side of a node cancel, so an even order gains one.
    const double ratio = (mesh_area(mesh) - M_PI) / (mesh_area(disc(8, "4.1-1")) - M_PI);
    CHECK(std::abs(std::log2(ratio) - (order + 2 - order % 2)) < 0.2);

    const Mesh other =
        GmshMesh::read(scrambled(saved(geo, fmt::format("4-{}", order), "2.2-0"), order)).build({});
    CHECK(mesh_flaw(other).empty());
    CHECK(std::abs(mesh_area(other) - mesh_area(mesh)) < 1e-14);
    CHECK(other.faces.size() == mesh.faces.size());
  }
}

TEST_CASE("Groups and links are the same in parametric and partitioned files", "[gmsh]") {
  const std::string kind = GENERATE("plain", "parametric", "partitioned");
  const std::string format = GENERATE(from_range(formats));
  CAPTURE(kind, format);
  const GmshMesh file = GmshMesh::read(saved(channel, kind, format));
  const Mesh mesh = file.build({});
  CHECK(mesh.owned_cells == 4);
  CHECK(mesh_flaw(mesh).empty());
  CHECK(mesh.boundary_names == std::vector<std::string>{"no slip", "no slip + 7", "ends"});
  CHECK(file.patches().at(1).groups == std::vector<int>{0, 1});
  CHECK(file.patches().at(2).linked_faces == 2);
  CHECK(boundary_faces(mesh).size() == 4);
  CHECK(file.warnings().empty());
}

TEST_CASE("Binary files may be of version 4.0, of either byte order and of either width",
          "[gmsh]") {
  const bool is_41 = GENERATE(false, true);
  const int size_bytes = GENERATE(4, 8);
  const bool is_swapped = GENERATE(false, true);
  const Mesh mesh = parse(binary_square(is_41, size_bytes, is_swapped));
  CHECK(std::abs(mesh_area(mesh) - 1) < 1e-14);
  CHECK(mesh.faces.size() == 3);
  CHECK(mesh.boundary_names == std::vector<std::string>{"(untagged)", "9"});
}

TEST_CASE("Text from other programs is read", "[gmsh]") {
  const GmshMesh file(
      "\xEF\xBB\xBF$Comments\r\n$Nodes follow\r\n$EndComments\r\n"
      "$MeshFormat \r\n2.1 0 8\r\n$EndMeshFormat\r\n\r\n"
      "$PhysicalNames\r\n3\r\n1 4 \"entr\xE9"
      "e\x07\" \r\n1 5 \"\xCE\x93 1\"\r\n2 4 \"fluid\"\r\n"
      "$EndPhysicalNames\r\n"
      "$Nodes\r\n4\r\n9000000000000000000 0 0 5\r\n 7\t+2.0D0 1e-999 5 \r\n"
      "4294967303 0 .3E+1 5\r\n8 9 9 9\r\n$EndNodes\r\n"
      "$NodeData\r\n1\r\n$EndNodeData\r\n"
      "$Elements\r\n4\r\n1 1 1 4 7 4294967303\r\n2 1 5 5 1 2 1 -2 7 9000000000000000000\r\n"
      "3 1 2 0 3 4294967303 9000000000000000000\r\n"
      "5000000000 2 0 7 9000000000000000000 4294967303\r\n$EndElements",
      "test.msh");
  const Mesh mesh = file.build({});
  CHECK(std::abs(mesh_area(mesh) - 3) < 1e-14);
  CHECK(mesh.tags == std::vector<std::int64_t>{5000000000});
  CHECK(mesh.boundary_names == std::vector<std::string>{"(untagged)", "entr\u00E9e", "\u0393 1"});
}

TEST_CASE("Every truncation is refused, unless it leaves whole sections with a mesh", "[gmsh]") {
  std::vector<std::string> files = {binary_square(false, 8, false)};
  for (const std::string& format : formats)
    files.push_back(bytes_of(saved(channel, "plain", format)));
  for (const std::string& bytes : files) {
    const std::size_t links = bytes.find("$Periodic");
    std::vector<std::size_t> accepted;
    for (std::size_t size = 0; size < bytes.size(); ++size) {
      try {
        parse(bytes.substr(0, size));
        accepted.push_back(size);
      } catch (const InputError& error) {
        if (size > 0 && std::strstr(error.what(), "truncated") == nullptr) FAIL_CHECK(error.what());
      }
    }
    CHECK(accepted == std::vector<std::size_t>{links - 1, links, bytes.size() - 1});
  }
}

TEST_CASE("A count that is wrong is refused, with its line or byte", "[gmsh]") {
  const std::string format = GENERATE(from_range(formats));
  const std::string section =
      GENERATE("$PhysicalNames\n", "$Nodes\n", "$Elements\n", "$Periodic\n");
  const std::string bytes = bytes_of(saved(channel, "plain", format));
  const std::size_t at = bytes.find(section) + section.size();
  const bool is_text = format != "4.1-1" || section == "$PhysicalNames\n";
  std::int64_t count = 0;
  std::memcpy(&count, &bytes[at], sizeof count);
  std::size_t width = sizeof count;
  if (is_text) count = std::stoll(bytes.substr(at), &width);

  for (const std::int64_t lie : {count - 1, count + 1, std::int64_t{-1}, std::int64_t{1} << 28}) {
    CAPTURE(format, section, lie);
    std::string text(sizeof lie, '\0');
    std::memcpy(text.data(), &lie, sizeof lie);
    const std::string wrong =
        std::string(bytes).replace(at, width, is_text ? std::to_string(lie) : text);
    const auto line = 1 + std::count(bytes.data(), bytes.data() + at, '\n');
    const std::string place = format.back() == '1' ? fmt::format("test.msh, byte {}: ", at)
                                                   : fmt::format("test.msh:{}: ", line);
    std::string message;
    try {
      parse(wrong);
    } catch (const InputError& error) {
      message = error.what();
    }
    const std::string start = std::abs(lie - count) == 1 ? "test.msh" : place + "the count of";
    CHECK(message.substr(0, start.size()) == start);
  }
}

}  // namespace corral::test
