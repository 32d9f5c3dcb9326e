# Programs from Debian's packages, unpacked under target/debian. Nothing is installed, and root is
# not needed. Source this file from bash.

debian=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)/target/debian

# apt-get with package lists and a cache of its own, and none of the system's hooks.
private_apt() {
    mkdir -p "$debian/apt/lists/partial" "$debian/apt/archives/partial"
    printf '#clear APT::Update::Post-Invoke;\n#clear APT::Update::Post-Invoke-Success;\n' >"$debian/apt/conf"
    apt-get -qq -c "$debian/apt/conf" -o Dir::State::Lists="$debian/apt/lists" -o Dir::Cache="$debian/apt" \
        -o Debug::NoLocking=true -o APT::Sandbox::User="$(id -un)" "$@"
}

# unpack NAME PACKAGE...: puts the packages, and what they need that the system lacks, in $debian/NAME.
unpack() {
    local folder=$debian/$1 package
    shift
    [ "$(cat "$folder/packages" 2>/dev/null)" != "$*" ] || return 0
    command -v apt-get >/dev/null || { echo "there is no apt-get here to fetch $*" >&2; return 1; }
    echo "unpacking $* in $folder" >&2
    rm -rf "$folder" "$debian/apt/archives"
    private_apt update
    private_apt install -y --download-only --reinstall --no-install-recommends "$@" >/dev/null
    for package in "$debian"/apt/archives/*.deb; do dpkg-deb --extract "$package" "$folder"; done
    rm -r "$debian/apt/archives"
    echo "$*" >"$folder/packages"
}

# with_libraries NAME COMMAND...: runs the command with the shared libraries of $debian/NAME.
with_libraries() {
    local folder=$debian/$1 system
    system=$(uname -m)-linux-gnu
    LD_LIBRARY_PATH=$folder/usr/lib/$system:$folder/lib/$system:$folder/usr/lib "${@:2}"
}

# Debian's Rust, with the source of its standard library. `debian_cargo` builds with it.
unpack_rust() { unpack rust rustc-web libstd-rust-web-dev 'libstd-rust-web-1*' cargo-web rust-web-src; }
debian_rustc() { with_libraries rust "$debian/rust/usr/bin/rustc" "$@"; }
debian_cargo() { RUSTC=$debian/rust/usr/bin/rustc with_libraries rust "$debian/rust/usr/bin/cargo" "$@"; }
