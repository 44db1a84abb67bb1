partitions() { printf '%s\n' "$1"p{1,2}; }

require_block_device() {
    local path=$1
    test -b "$path"
}

is_listed() {
    grep -q "$1"
}
