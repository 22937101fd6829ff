# Builds the library with Cargo, and installs it:
#   cmake -S c -B build && cmake --build build && cmake --install build --prefix PREFIX
cmake_minimum_required(VERSION 3.18)

file(STRINGS "${CMAKE_CURRENT_SOURCE_DIR}/../Cargo.toml" version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(gpsf VERSION ${version} LANGUAGES C)

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

find_program(GPSF_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT GPSF_CARGO)
  message(FATAL_ERROR "gpsf is written in Rust, and cargo was not found. Get it from https://rustup.rs")
endif()
set(GPSF_CARGO_PROFILE release CACHE STRING "Cargo's profile: release or dev")
set(GPSF_CARGO_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")
string(REGEX REPLACE "^dev$" debug profile_dir "${GPSF_CARGO_PROFILE}")
set(built "${GPSF_CARGO_TARGET_DIR}/${profile_dir}")
set(staged "${CMAKE_CURRENT_BINARY_DIR}/lib")

# No release breaks a program, so this stays 0.
set(soversion 0)
set(static_name libgpsf.a)
if(APPLE)
  set(link_name libgpsf.dylib)
  set(shared_name libgpsf.${soversion}.dylib)
  set(link_flag "-Wl,-install_name,@rpath/${shared_name}")
  set(system_libraries m)
elseif(UNIX)
  set(link_name libgpsf.so)
  set(shared_name libgpsf.so.${soversion})
  set(link_flag "-Wl,-soname,${shared_name}")
  set(system_libraries pthread dl m)
else()
  message(FATAL_ERROR "Here, run `cargo build --release -p gpsf-c`, and take gpsf_c.dll and c/include/gpsf.h")
endif()

# Cargo's archive shows every symbol of Rust's standard library, and so clashes with another that holds Rust.
# With GNU's tools it becomes one object that shows only ours.
execute_process(COMMAND "${CMAKE_LINKER}" --version OUTPUT_VARIABLE linker ERROR_QUIET)
if(linker MATCHES "^GNU ld" AND CMAKE_OBJCOPY)
  file(STRINGS include/gpsf.h declarations REGEX "^[a-z].*gpsf_[a-z0-9_]+\\(")
  string(REGEX MATCHALL "gpsf_[a-z0-9_]+\\(" roots "${declarations}")
  list(TRANSFORM roots REPLACE "(.+)\\(" "--undefined=\\1")
  set(make_static
    COMMAND "${CMAKE_LINKER}" -r --gc-sections --force-group-allocation ${roots} "${built}/libgpsf_c.a" -o gpsf.o
    COMMAND "${CMAKE_OBJCOPY}" --wildcard "--keep-global-symbol=gpsf_*" --strip-debug -R .llvmbc -R .llvmcmd gpsf.o
    COMMAND "${CMAKE_AR}" rcs "${staged}/${static_name}" gpsf.o)
else()
  set(make_static COMMAND "${CMAKE_COMMAND}" -E copy "${built}/libgpsf_c.a" "${staged}/${static_name}")
endif()

add_custom_target(gpsf ALL
  COMMAND "${GPSF_CARGO}" rustc --locked --lib --manifest-path "${CMAKE_CURRENT_SOURCE_DIR}/Cargo.toml"
          --profile "${GPSF_CARGO_PROFILE}" --target-dir "${GPSF_CARGO_TARGET_DIR}" -- "-Clink-arg=${link_flag}"
  COMMAND "${CMAKE_COMMAND}" -E rm -rf "${staged}"
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${staged}"
  COMMAND "${CMAKE_COMMAND}" -E copy "${built}/libgpsf_c${CMAKE_SHARED_LIBRARY_SUFFIX}" "${staged}/${shared_name}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink "${shared_name}" "${staged}/${link_name}"
  ${make_static}
  USES_TERMINAL VERBATIM)

# Both descriptions find the rest from where they lie, so that the prefix can be chosen late, or moved.
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/gpsf")
set(GPSF_INCLUDE_DIR "${CMAKE_INSTALL_INCLUDEDIR}")
set(GPSF_LIBRARY_DIR "${CMAKE_INSTALL_LIBDIR}")
configure_package_config_file(cmake/gpsf-config.cmake.in gpsf-config.cmake
  INSTALL_DESTINATION "${package_dir}" PATH_VARS GPSF_INCLUDE_DIR GPSF_LIBRARY_DIR)
write_basic_package_version_file(gpsf-config-version.cmake COMPATIBILITY AnyNewerVersion)
file(RELATIVE_PATH include_from_lib "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " -l" system_flags)
configure_file(cmake/gpsf.pc.in gpsf.pc @ONLY)

install(DIRECTORY "${staged}/" DESTINATION "${CMAKE_INSTALL_LIBDIR}" USE_SOURCE_PERMISSIONS)
install(FILES include/gpsf.h include/gpsf.f90 DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/gpsf.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/gpsf-config.cmake" "${CMAKE_CURRENT_BINARY_DIR}/gpsf-config-version.cmake"
  DESTINATION "${package_dir}")
