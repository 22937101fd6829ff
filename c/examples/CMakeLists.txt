# cmake -S c/examples -B examples-build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build examples-build
cmake_minimum_required(VERSION 3.18)
project(gpsf_examples C)
find_package(gpsf REQUIRED)

add_executable(madelung madelung.c)
target_link_libraries(madelung gpsf::gpsf $<$<BOOL:${UNIX}>:m>)

include(CheckLanguage)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
  add_executable(spread "${gpsf_FORTRAN_SOURCE}" spread.f90)
  target_link_libraries(spread gpsf::static)
endif()
