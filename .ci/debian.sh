# Programs from Debian's packages, unpacked under target/debian. Nothing is installed, and root is
# not needed. Source this file from bash.

debian=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)/target/debian

# private apt-get|apt-cache ARGUMENTS...: with package lists and a cache of its own, and no hooks.
private() {
    command -v "$1" >/dev/null || { echo "there is no $1 here to fetch Debian's packages" >&2; return 1; }
    mkdir -p "$debian/apt/lists/partial" "$debian/apt/archives/partial"
    printf '#clear APT::Update::Post-Invoke;\n#clear APT::Update::Post-Invoke-Success;\n' >"$debian/apt/conf"
    "$1" -qq -c "$debian/apt/conf" -o Dir::State::Lists="$debian/apt/lists" -o Dir::Cache="$debian/apt" \
        -o Debug::NoLocking=true -o APT::Sandbox::User="$(id -un)" "${@:2}"
}

is_unpacked() { [ -e "$debian/$1/complete" ]; }

# unpack NAME PACKAGE...: puts the packages, and what they need that the system lacks, in $debian/NAME.
unpack() {
    local folder=$debian/$1 package
    ! is_unpacked "$1" || return 0
    shift
    echo "unpacking $* in $folder" >&2
    rm -rf "$folder" "$debian/apt/archives"
    private apt-get update
    private apt-get install -y --download-only --reinstall --allow-downgrades --no-install-recommends "$@" >/dev/null
    for package in "$debian"/apt/archives/*.deb; do dpkg-deb --extract "$package" "$folder"; done
    rm -r "$debian/apt/archives"
    touch "$folder/complete"
}

# with_libraries NAME COMMAND...: runs the command with the shared libraries of $debian/NAME.
with_libraries() {
    local folder=$debian/$1 system
    system=$(uname -m)-linux-gnu
    LD_LIBRARY_PATH=$folder/usr/lib/$system:$folder/lib/$system:$folder/usr/lib "${@:2}"
}

# The oldest Rust that Debian offers, with the source of its standard library.
unpack_rust() {
    ! is_unpacked rust || return 0
    private apt-get update
    local release
    release=$(private apt-cache madison rustc-web | awk '{ print $3 }' | sort -V | sed -n 1p)
    [ -n "$release" ] || { echo "this Debian does not offer rustc-web" >&2; return 1; }
    local runtime=libstd-rust-web-$(cut -d . -f 1,2 <<<"$release")
    unpack rust {rustc-web,cargo-web,rust-web-src,libstd-rust-web-dev,"$runtime"}="$release"
}

debian_rustc() { with_libraries rust "$debian/rust/usr/bin/rustc" "$@"; }
debian_cargo() { RUSTC=$debian/rust/usr/bin/rustc with_libraries rust "$debian/rust/usr/bin/cargo" "$@"; }
