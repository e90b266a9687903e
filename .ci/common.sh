# What the steps share. Sourcing it moves to the repository's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD

export PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
# One folder and one profile for every workspace, so that they share their dependencies' builds.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$root/target}"
export CARGO_PROFILE_DEV_DEBUG=false

published=(polywire-core polywire-derive polywire polywire-cli)

fail() {
  echo "error: $*" >&2
  exit 1
}

# Ends the step without failing it. The last line of .ci/run names the step and the reason.
skip() {
  echo "skipped: $*"
  [ -z "${POLYWIRE_CI_SKIPPED:-}" ] || echo "$(basename "$0") ($*)" >>"$POLYWIRE_CI_SKIPPED"
  exit 0
}

# The features of polywire that the given Cargo flags turn on, one a line.
features_with() {
  cargo tree -q -p polywire --depth 0 -e normal -f '{f}' "$@" | tr , '\n' | { grep -vxE 'default|full|' || true; }
}

# Moves to a project outside the workspace, and gives it the workspace's dependency versions.
enter() {
  cd "$1"
  cp "$root/Cargo.lock" .
}

# The Rust that the published crates name, such as 1.85.
minimum_rust=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)

# conda_tools FOLDER PACKAGE...: installs packages from conda-forge into the user's cache, once, and
# puts their programs first on the PATH. Sets `tools` to the folder.
conda_tools() {
  tools=${XDG_CACHE_HOME:-$HOME/.cache}/polywire-ci/$1
  shift
  if ! grep -qsxF "$*" "$tools/installed"; then
    command -v micromamba >/dev/null || skip "needs micromamba"
    mkdir -p "${tools%/*}"
    (
      flock 9
      [ -d "$tools/conda-meta" ] && verb=install || verb=create
      micromamba "$verb" --yes --quiet --prefix "$tools" --override-channels --channel conda-forge "$@"
      echo "$*" >>"$tools/installed"
    ) 9>"${tools%/*}/lock"
  fi
  export PATH="$tools/bin:$PATH"
}

# use_rust VERSION [TARGET]: makes that Rust the one in use, from conda-forge or else through rustup.
use_rust() {
  if [[ $# = 2 || $(rustc --version) != "rustc $1."* ]]; then
    if command -v micromamba >/dev/null; then
      conda_tools "rust-$1" "rust=$1" ${2:+"rust-std-$2=$1"}
    else
      rustup toolchain install "$1" --profile minimal --no-self-update ${2:+--target "$2"}
      export RUSTUP_TOOLCHAIN=$1
    fi
  fi
  rustc --version | grep -F "rustc $1." || fail "Rust $1 is not the compiler in use"
}
