# shellcheck shell=bash disable=SC2034
# What scripts/test and scripts/test-programs share. Sourced, not run.

# shellcheck source=scripts/lib/packages.sh
source scripts/lib/packages.sh

# One script runs the tests that match, and the other all the rest.
program_suites='^(CheckCommand|Meters|RealProgram|UnlistedProgram|Survey|Uncounted|Generated|KeyLimits)Unsanitized[.]'
program_suites+='|^BenchCommand[.]|^Manual/Commands'

configure_tests() {
  install_packages required "${build_packages[@]}"
  install_packages optional "${peer_packages[@]}" "${test_packages[@]}"
  cmake --preset release "$@"
}

build_targets() {
  cmake --build --preset release --parallel "$(nproc)" --target "$@"
}
