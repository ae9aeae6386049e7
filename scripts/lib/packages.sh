# shellcheck shell=bash disable=SC2034
# The Debian 12 packages behind each script, and how they get installed. Sourced, not run.

build_packages=(g++ cmake ninja-build pkg-config libssl-dev libfmt-dev libcli11-dev nlohmann-json3-dev
  zlib1g-dev libre2-dev libgtest-dev libgmock-dev libbenchmark-dev)
# Real containers to attack, and peers to race. What is missing is reported as skipped.
peer_packages=(libabsl-dev libboost1.81-dev libglib2.0-dev libxxhash-dev libwyhash-dev)
# Outside answers, real programs, and a browser for the report. Tests that lack one are reported as skipped.
test_packages=(libmurmurhash-dev libsodium-dev libtsl-hopscotch-map-dev valgrind python3 php-cli perl
  default-jdk-headless chromium fonts-dejavu-core libxml2-utils libjson-c-dev rapidjson-dev libsparsehash-dev
  qtbase5-dev catch2 doctest-dev lua5.4 jq gawk tcl nodejs)
clang_packages=(clang libclang-rt-dev)
clang_19_packages=(clang-19 libclang-rt-19-dev googletest)
# These conflict with every other version of libc++, so they are unpacked and not installed.
libcxx_19_packages=(libc++-19-dev libc++1-19 libc++abi-19-dev libc++abi1-19 libunwind-19-dev libunwind-19)
aarch64_packages=(g++-aarch64-linux-gnu qemu-user googletest)
lint_packages=(git clang-format-16 clang-tidy-22 shellcheck libglib2.0-dev)
packaging_packages=(git dpkg-dev file man-db catch2 doctest-dev)

is_debian_12() {
  grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

is_installed() {
  [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]
}

as_root() {
  if [[ $EUID -eq 0 ]]; then "$@"; else sudo "$@"; fi
}

refresh_package_lists() {
  if [[ -z ${package_lists_are_fresh:-} ]]; then
    as_root apt-get update -qq || return
    package_lists_are_fresh=yes
  fi
}

# --no-remove: libboost1.81-dev conflicts with libboost-dev, and a user's package is never taken away.
apt_install() {
  refresh_package_lists || return
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-remove --no-install-recommends "$@" >/dev/null
}

# install_packages required|optional PACKAGE...
install_packages() {
  local need=$1 package missing=()
  shift
  if ! is_debian_12; then
    echo "This is not Debian 12, so nothing is installed. Install your system's equivalents of ($need): $*"
    return
  fi
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  [[ ${#missing[@]} -gt 0 ]] || return 0
  echo "Installing ($need): ${missing[*]}"
  if apt_install "${missing[@]}"; then
    return
  elif [[ $need == required ]]; then
    echo "Could not install them. As root, run: apt-get install ${missing[*]}" >&2
    return 1
  fi
  # One that conflicts must not keep the others out.
  for package in "${missing[@]}"; do
    if [[ -z ${package_lists_are_fresh:-} ]] || ! apt_install "$package"; then
      echo "Going on without $package; what needs it is reported as skipped."
    fi
  done
}

# unpack_packages FOLDER PACKAGE...: puts the packages' files below FOLDER, and leaves the system as it is.
unpack_packages() {
  local folder=$1 archive
  shift
  [[ ! -e $folder/unpacked ]] || return 0
  if ! is_debian_12; then
    echo "This is not Debian 12, so these cannot be unpacked: $*" >&2
    return 1
  fi
  echo "Unpacking into $folder: $*"
  refresh_package_lists
  mkdir -p "$folder"
  (cd "$folder" && apt-get download -qq "$@")
  for archive in "$folder"/*.deb; do
    dpkg-deb --extract "$archive" "$folder"
  done
  touch "$folder/unpacked"
}
