# Shared by the scripts beside it.

step() {
    printf '\n== %s (%d s in)\n' "$1" "$SECONDS"
}

# Installs Debian packages.
install_packages() {
    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -qq --no-install-recommends "$@" >/dev/null
}

# need COMMAND PACKAGE...: installs the packages unless the command is there.
need() {
    command -v "$1" >/dev/null || install_packages "${@:2}"
}

# python_tools FOLDER PIP_ARGUMENT...: installs Python packages in a virtual environment.
python_tools() {
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    [[ -x $1/bin/pip ]] || python3 -m venv "$1"
    "$1/bin/pip" install --quiet --disable-pip-version-check "${@:2}"
}
