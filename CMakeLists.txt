cmake_minimum_required(VERSION 3.26)
project(twoheads LANGUAGES C)
find_package(Python REQUIRED COMPONENTS Interpreter Development.SABIModule)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# A fused multiply-add rounds differently, and a seed must give the same bits everywhere.
add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra -Wno-unused-parameter)

set(native core/native)
# A kernel is compiled once for each instruction set, and every other file once.
file(GLOB kernels ${native}/*/*kernel.c)
file(GLOB_RECURSE sources ${native}/*.c)
list(REMOVE_ITEM sources ${kernels})
python_add_library(_native MODULE USE_SABI 3.11 WITH_SOABI ${sources})
target_link_libraries(_native PRIVATE m)

function(add_kernel path)
  add_library(${path} OBJECT ${kernels})
  target_compile_definitions(${path} PRIVATE CPU_PATH=${path})
  target_compile_options(${path} PRIVATE ${ARGN})
  target_link_libraries(_native PRIVATE ${path})
endfunction()

add_kernel(baseline)
include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" X86_KERNELS)
if(X86_KERNELS)
  add_kernel(avx2 -mavx2)
  add_kernel(avx512 -mavx512f -mavx512dq -mavx512vl -mavx512bw -mprefer-vector-width=512)
  target_compile_definitions(_native PRIVATE X86_KERNELS)
endif()

install(TARGETS _native DESTINATION twoheads_core)
