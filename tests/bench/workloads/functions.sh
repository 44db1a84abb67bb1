# interpreter: recursive functions with local
# not for ksh93: it has no local
fibonacci() {
    local n="$1" first
    if [ "$n" -lt 2 ]; then
        result=$n
        return
    fi
    fibonacci $((n - 1))
    first=$result
    fibonacci $((n - 2))
    result=$((first + result))
}

move_tower() {
    local height="$1" from="$2" to="$3" spare="$4"
    [ "$height" -gt 0 ] || return 0
    move_tower $((height - 1)) "$from" "$spare" "$to"
    moves=$((moves + 1)) last="$from to $to"
    move_tower $((height - 1)) "$spare" "$to" "$from"
}

fibonacci 22
moves=0
move_tower 14 left right middle
echo "$result, $moves moves, the last from $last"
