# `cpack` in the build folder makes a .deb and a tarball.
set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_VENDOR "The hashflood authors")
set(CPACK_PACKAGE_CONTACT "The hashflood authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Crafts keys that collide under fixed hash functions, checks tables and programs for hash flooding,
and provides seeded hashes and containers that resist it.")
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libssl-dev (>= 3)")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libfmt-dev, libgtest-dev, libgmock-dev, valgrind")
include(CPack)
