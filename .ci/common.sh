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
