# shellcheck shell=bash
# Finds or installs the build tools. Sourced by the scripts next door; each `need_*` does nothing
# when its tool is already there. Tools and build output live in one cache outside the checkout.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${WEARLINE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/wearline}
wasm=wasm32-unknown-unknown
trunk_version=0.21.14
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$cache/target}
# Holds the wasm library where Debian's compiler is used, and is absent otherwise.
sysroot=$cache/rust/sysroot
export PATH=$cache/rust/bin:$cache/bin:$root/node_modules/.bin:$PATH
cd "$root" || exit

say() { echo "wearline: $*" >&2; }
has() { command -v "$1" >/dev/null; }

as_root() {
    if [[ $EUID == 0 ]]; then "$@"; else sudo "$@"; fi
}

apt_install() {
    has apt-get || { say "please install: $*"; exit 1; }
    say "installing Debian packages: $*"
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install -y -qq --no-install-recommends "$@" >/dev/null
}

# Links a program, since Debian's compiler can have the wasm library and no linker for it. Also tells Cargo of the sysroot.
has_wasm_target() {
    mkdir -p "$cache"
    local flags=()
    if [[ -d $sysroot ]]; then
        flags=(--sysroot "$sysroot")
        export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="${flags[*]}"
    fi
    has rustc && rustc "${flags[@]}" --target $wasm -o "$cache/probe.wasm" - <<<'fn main() {}' 2>/dev/null
}

# Debian ships a compiler and the source of its standard library, but no wasm build of it.
debian_wasm_rust() {
    local std=$sysroot/lib/rustlib/$wasm/lib seed llvm tool
    say "rustup cannot add $wasm; using Debian's Rust, and building its wasm library into $std"
    apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web
    llvm=$(/usr/bin/rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
    apt_install "lld-$llvm"
    seed=$(mktemp -d)
    /usr/bin/cargo init --quiet --lib --vcs none --name seed "$seed"
    (cd "$seed" && RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=target \
        RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
        /usr/bin/cargo build --quiet --release --target $wasm -Zbuild-std=std,panic_abort,test)
    rm "$seed"/target/$wasm/release/deps/libseed-*
    rm -rf "$sysroot"
    mkdir -p "$std"
    cp "$seed"/target/$wasm/release/deps/*.{rlib,rmeta} "$std"
    rm -r "$seed"
    mkdir -p "$cache/rust/bin"
    for tool in cargo rustc rustdoc cargo-clippy clippy-driver rustfmt cargo-fmt; do
        ln -sf "/usr/bin/$tool" "$cache/rust/bin/$tool"
    done
    ln -sf "/usr/bin/lld-$llvm" "$cache/rust/bin/rust-lld"
    hash -r
    has_wasm_target
}

need_rust() {
    has cc || apt_install gcc libc6-dev
    has_wasm_target && return
    has rustup && rustup target add $wasm 2>/dev/null && has_wasm_target && return
    debian_wasm_rust
}

# Unoptimised builds of these tools install in a fraction of the time and are fast enough.
cargo_install() {
    say "installing $1 into $cache/bin (a few minutes, once)"
    CARGO_TARGET_DIR=$cache/tool-build CARGO_PROFILE_DEV_DEBUG=false \
        cargo install --quiet --debug --root "$cache" "$@"
    rm -rf "$cache/tool-build"
}

need_trunk() {
    has trunk || cargo_install trunk --locked --version $trunk_version
}

# The command and the crate must be the very same version.
need_wasm_bindgen() {
    local version
    version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
    [[ $(wasm-bindgen --version 2>/dev/null) == "wasm-bindgen $version" ]] ||
        cargo_install wasm-bindgen-cli --version "$version" --bin wasm-bindgen
}

# wasm-opt, Playwright and the linters come from npm.
need_node_packages() {
    has npm || apt_install nodejs npm
    [[ node_modules/.package-lock.json -nt package-lock.json ]] || npm ci --silent --no-audit --no-fund
}

need_chromium() {
    [[ -n ${CHROMIUM:-} ]] || has chromium || has chromium-browser || has google-chrome ||
        apt_install chromium fonts-dejavu-core
}

# Installs Python packages into an environment in the cache, and puts it on the PATH.
python_tools() {
    if [[ ! -x $cache/python/bin/pip ]]; then
        python3 -c "import ensurepip" 2>/dev/null || apt_install python3-venv
        python3 -m venv "$cache/python"
    fi
    "$cache/python/bin/pip" install --quiet --disable-pip-version-check "$@"
    export PATH=$cache/python/bin:$PATH
}

need_linters() {
    cargo clippy --version &>/dev/null || rustup component add clippy
    cargo fmt --version &>/dev/null || rustup component add rustfmt
    has shellcheck || apt_install shellcheck
    python_tools ruff mypy
}

need_site_tools() {
    need_rust
    need_trunk
    need_wasm_bindgen
    need_node_packages
    # Trunk is run offline so that it downloads no tool of its own, and then cannot fetch crates either.
    cargo fetch --quiet --locked
}
