# Sourced by the scripts that need a virtual environment of their own.

# Prints the path of a Python 3.12, which cobre-python needs.
find_python() {
    local candidate
    # pyenv puts a python3.12 on the PATH that only runs once that version is selected.
    for candidate in python3.12 python3 "$(pyenv root 2>/dev/null)"/versions/3.12*/bin/python; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info[:2] != (3, 12))' 2>/dev/null; then
            "$candidate" -c 'import sys; print(sys.executable)'
            return
        fi
    done
    echo "Python 3.12 is needed. Put python3.12 on the PATH, or run: pyenv install 3.12" >&2
    return 2
}

# ensure_environment DIR REQUIREMENTS [PACKAGE...]: makes DIR unless it already holds just those.
ensure_environment() {
    local directory=$1 requirements=$2 python wanted
    shift 2
    wanted="$directory $* $(cat "$requirements")"
    if [[ -x $directory/bin/python && $(cat "$directory/installed" 2>/dev/null) == "$wanted" ]]; then
        return
    fi
    python=$(find_python) || return
    echo "Making $directory" >&2
    "$python" -m venv --clear "$directory" || return
    "$directory/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile \
        --requirement "$requirements" "$@" || return
    echo "$wanted" >"$directory/installed"
}
