#include "src/io/hdf5_file.hpp"

#include <hdf5.h>
#include <zlib.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace corral {

namespace {

/// A zeroed chunk passes the Fletcher-32 checksum, so the file also stores its number of nonzero
/// entries, in this attribute.
constexpr const char* nonzeros_name = "nonzero_entries";
constexpr const char* checksums_suffix = ".crc32";

/// The entries in a chunk of a 1D dataset. A chunk is checksummed and verified as a whole, so this
/// bounds the buffer, to 2 MiB of doubles.
constexpr std::int64_t chunk_length = 1 << 18;
/// The rows of a table that `verify` reads at once: one chunk of a table of format version 1.
constexpr std::int64_t rows_at_once = 4096;

template <class Values>
std::int64_t count_nonzeros(const Values& values) {
  return std::count_if(values.begin(), values.end(), [](auto value) { return value != 0; });
}

}  // namespace

std::uint32_t row_checksum(std::int64_t number, std::string_view row) {
  return crc32_z(static_cast<std::uint32_t>(number), reinterpret_cast<const Bytef*>(row.data()),
                 row.size());
}

/// Owns an HDF5 identifier of any kind.
class Hdf5File::Handle {
 public:
  Handle(hid_t id) : id_(id) {}
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;

  operator hid_t() const { return id_; }
  hid_t release() { return std::exchange(id_, -1); }

 private:
  hid_t id_;
};

/// Passes on the result of an HDF5 call, or throws if it is negative, which means failure.
template <class Result>
Result Hdf5File::checked(Result result, const std::string& what) const {
  if (result >= 0) return result;
  if (mode_ == Mode::read) throw Hdf5Error(path_.string() + ": " + what + " is missing or damaged");
  throw Hdf5Error(path_.string() +
                  ": cannot be written: " + (errno != 0 ? std::strerror(errno) : what));
}

Hdf5File::Hdf5File(std::filesystem::path path, Mode mode) : path_(std::move(path)), mode_(mode) {
  // The library's exit handler would crash on a file that it had failed to close.
  H5dont_atexit();
  // Many parallel file systems have no locks.
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Handle access = H5Pcreate(H5P_FILE_ACCESS);
  // From the file format of HDF5 1.10 on, all metadata have checksums.
  if (mode == Mode::create) H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110);
  errno = 0;
  file_ =
      checked(mode == Mode::create ? H5Fcreate(path_.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access)
                                   : H5Fopen(path_.c_str(), H5F_ACC_RDONLY, access),
              "its start or its end");
}

Hdf5File::~Hdf5File() {
  if (file_ >= 0) H5Fclose(file_);
}

void Hdf5File::close() {
  write_attribute(nonzeros_name, nonzeros_);
  checked(H5Fclose(std::exchange(file_, -1)), "its end");
}

void Hdf5File::write_attribute(const std::string& name, std::int64_t value) {
  const Handle space = H5Screate(H5S_SCALAR);
  const Handle attribute = checked(
      H5Acreate2(file_, name.c_str(), H5T_STD_I64LE, space, H5P_DEFAULT, H5P_DEFAULT), name);
  checked(H5Awrite(attribute, H5T_NATIVE_INT64, &value), name);
}

std::int64_t Hdf5File::attribute(const std::string& name) const {
  const Handle attribute = checked(H5Aopen(file_, name.c_str(), H5P_DEFAULT), name);
  const Handle space = H5Aget_space(attribute);
  std::int64_t value = 0;
  checked(
      H5Sget_simple_extent_npoints(space) == 1 ? H5Aread(attribute, H5T_NATIVE_INT64, &value) : -1,
      name);
  return value;
}

/// Creates a 1D dataset, in chunks with Fletcher-32 checksums.
void Hdf5File::create_dataset(const std::string& name, hid_t type, std::int64_t size) {
  const auto length = static_cast<hsize_t>(size);
  const Handle space = H5Screate_simple(1, &length, nullptr);
  const Handle properties = H5Pcreate(H5P_DATASET_CREATE);
  if (size > 0) {
    const hsize_t chunk = std::min<hsize_t>(length, chunk_length);
    H5Pset_chunk(properties, 1, &chunk);
    H5Pset_fletcher32(properties);
  }
  checked(H5Dclose(checked(
              H5Dcreate2(file_, name.c_str(), type, space, H5P_DEFAULT, properties, H5P_DEFAULT),
              name)),
          name);
}

/// Allocates a contiguous dataset without filling it, and returns its byte offset in the file.
std::int64_t Hdf5File::reserve(const std::string& name, hid_t type,
                               const std::vector<std::int64_t>& shape) {
  const std::vector<hsize_t> sizes(shape.begin(), shape.end());
  const Handle space = H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr);
  const Handle properties = H5Pcreate(H5P_DATASET_CREATE);
  H5Pset_alloc_time(properties, H5D_ALLOC_TIME_EARLY);
  H5Pset_fill_time(properties, H5D_FILL_TIME_NEVER);
  const Handle dataset = checked(
      H5Dcreate2(file_, name.c_str(), type, space, H5P_DEFAULT, properties, H5P_DEFAULT), name);
  return checked(static_cast<std::int64_t>(H5Dget_offset(dataset)), name);
}

/// Reads `count` rows from row `first` on into `to`, or if that is null writes them from `from`.
void Hdf5File::transfer(const std::string& name, hid_t type, std::int64_t first, std::int64_t count,
                        const void* from, void* to) const {
  if (count == 0) return;
  const std::vector<std::int64_t> dataset_shape = shape(name);
  const std::vector<hsize_t> start = {static_cast<hsize_t>(first), 0};
  const std::vector<hsize_t> sizes = {static_cast<hsize_t>(count),
                                      static_cast<hsize_t>(dataset_shape.back())};
  Handle dataset = checked(H5Dopen2(file_, name.c_str(), H5P_DEFAULT), name);
  const Handle file_space = H5Dget_space(dataset);
  const Handle memory_space =
      H5Screate_simple(static_cast<int>(dataset_shape.size()), sizes.data(), nullptr);
  checked(
      H5Sselect_hyperslab(file_space, H5S_SELECT_SET, start.data(), nullptr, sizes.data(), nullptr),
      name);
  checked(to == nullptr ? H5Dwrite(dataset, type, memory_space, file_space, H5P_DEFAULT, from)
                        : H5Dread(dataset, type, memory_space, file_space, H5P_DEFAULT, to),
          name);
  // Closing flushes cached chunks, so a write may fail only here.
  checked(H5Dclose(dataset.release()), name);
}

void Hdf5File::write_bytes(const std::string& name, const std::string& bytes) {
  const auto size = static_cast<std::int64_t>(bytes.size());
  create_dataset(name, H5T_STD_U8LE, size);
  nonzeros_ += count_nonzeros(bytes);
  transfer(name, H5T_NATIVE_UCHAR, 0, size, bytes.data(), nullptr);
}

void Hdf5File::write_numbers(const std::string& name, const std::vector<double>& values) {
  const auto size = static_cast<std::int64_t>(values.size());
  create_dataset(name, H5T_IEEE_F64LE, size);
  nonzeros_ += count_nonzeros(values);
  transfer(name, H5T_NATIVE_DOUBLE, 0, size, values.data(), nullptr);
}

TablePlace Hdf5File::reserve_table(const std::string& name, std::int64_t rows, int width) {
  return {reserve(name, H5T_NATIVE_DOUBLE, {rows, width}),
          reserve(name + checksums_suffix, H5T_NATIVE_UINT32, {rows})};
}

bool Hdf5File::has(const std::string& name) const {
  return checked(H5Lexists(file_, name.c_str(), H5P_DEFAULT), name) > 0;
}

std::vector<std::int64_t> Hdf5File::shape(const std::string& name) const {
  const Handle dataset = checked(H5Dopen2(file_, name.c_str(), H5P_DEFAULT), name);
  const Handle space = H5Dget_space(dataset);
  const int rank = H5Sget_simple_extent_ndims(space);
  std::vector<hsize_t> sizes(checked(rank == 1 || rank == 2 ? rank : -1, name));
  H5Sget_simple_extent_dims(space, sizes.data(), nullptr);
  return {sizes.begin(), sizes.end()};
}

std::string Hdf5File::bytes(const std::string& name) const {
  const std::vector<std::int64_t> sizes = shape(name);
  std::string bytes(checked(sizes.size() == 1 ? sizes[0] : -1, name), '\0');
  transfer(name, H5T_NATIVE_UCHAR, 0, sizes[0], nullptr, bytes.data());
  return bytes;
}

std::vector<double> Hdf5File::rows(const std::string& name, std::int64_t first,
                                   std::int64_t count) const {
  const std::vector<std::int64_t> sizes = shape(name);
  std::vector<double> values(count * (sizes.size() == 1 ? 1 : sizes[1]));
  transfer(name, H5T_NATIVE_DOUBLE, first, count, nullptr, values.data());
  if (!has(name + checksums_suffix)) return values;

  std::vector<std::uint32_t> checksums(count);
  checked(shape(name + checksums_suffix).size() == 1 ? 0 : -1, name + checksums_suffix);
  transfer(name + checksums_suffix, H5T_NATIVE_UINT32, first, count, nullptr, checksums.data());
  for (std::int64_t row = 0; row < count; ++row) {
    const std::size_t width = values.size() / count;
    const std::string_view bytes(reinterpret_cast<const char*>(values.data() + row * width),
                                 width * sizeof(double));
    checked(row_checksum(first + row, bytes) == checksums[row] ? 0 : -1, name);
  }
  return values;
}

std::vector<std::string> Hdf5File::names() const {
  const auto add = [](hid_t /*group*/, const char* name, const H5L_info_t* /*link*/, void* list) {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return herr_t{0};
  };
  std::vector<std::string> list;
  // For any other order HDF5 1.10 builds a table, whose unset entries it frees if the file is
  // damaged.
  checked(H5Literate(file_, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, add, &list),
          "its list of contents");
  std::sort(list.begin(), list.end());
  return list;
}

void Hdf5File::verify(int part, int parts) const {
  std::int64_t nonzeros = 0;
  for (const std::string& name : names()) {
    const bool is_reserved = has(name + checksums_suffix);
    if (std::filesystem::path(name).extension() == checksums_suffix || (!is_reserved && part > 0))
      continue;
    const std::vector<std::int64_t> sizes = shape(name);
    const std::int64_t block_rows = sizes.size() == 1 ? chunk_length : rows_at_once;
    const std::int64_t end = is_reserved ? sizes[0] * (part + 1) / parts : sizes[0];
    for (std::int64_t first = sizes[0] * part / parts; first < end; first += block_rows) {
      const std::vector<double> values = rows(name, first, std::min(block_rows, end - first));
      if (!is_reserved) nonzeros += count_nonzeros(values);
    }
  }
  checked(part > 0 || nonzeros == attribute(nonzeros_name) ? 0 : -1, "a stretch of its data");
}

}  // namespace corral
