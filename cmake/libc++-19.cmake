# A toolchain file for Clang 19 with libc++ 19, as scripts/test-libc++ unpacks it below LIBCXX_ROOT.
set(CMAKE_C_COMPILER clang-19)
set(CMAKE_CXX_COMPILER clang++-19)
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES LIBCXX_ROOT)
set(libcxx "${LIBCXX_ROOT}/usr/lib/llvm-19")

# Debian's libfmt is built for libstdc++, so only its headers are used.
set(CMAKE_CXX_FLAGS_INIT "-stdlib++-isystem ${libcxx}/include/c++/v1 -DFMT_HEADER_ONLY")
# DT_RPATH, unlike DT_RUNPATH, also serves libc++'s own dependencies, of which the system may have older ones.
foreach(kind EXE SHARED MODULE)
  set(CMAKE_${kind}_LINKER_FLAGS_INIT
      "-stdlib=libc++ -L${libcxx}/lib -Wl,--as-needed,--disable-new-dtags,-rpath,${libcxx}/lib")
endforeach()
