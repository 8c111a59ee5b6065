# What the scripts in this folder share.
step() { printf '\n== %s (at %s s)\n' "$1" "$SECONDS"; }

install_packages() {
  local package as_root missing=()
  for package in "$@"; do
    [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  as_root=$( ((EUID == 0)) || echo sudo)
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
}

if ! command -v micromamba >/dev/null; then
  echo 'This needs micromamba on the PATH, to install other versions of Node.js and Zig from conda-forge.' >&2
  exit 1
fi
