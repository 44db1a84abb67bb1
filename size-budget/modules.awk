# Sums an lld link map by module. Inlined code counts for the function it was inlined into.
# The columns are address, load address, size and alignment; the depth of the text after them
# tells an output section from an input section from a symbol.

function hexadecimal(digits,    value, i) {
    for (i = 1; i <= length(digits); i++)
        value = value * 16 + index("0123456789abcdef", substr(digits, i, 1)) - 1
    return value
}

function module_of(symbol,    path, names) {
    if (symbol ~ /^core::ptr::drop_in_place/)
        return "drop glue"
    if (symbol == "main")
        return "applets"
    if (!match(symbol, /[a-z_0-9]+(::[a-z_0-9]+)*::/))
        return "other code"
    split(substr(symbol, RSTART, RLENGTH - 2), names, "::")
    if (names[1] != "brackish" || !(2 in names))
        return names[1] == "brackish" ? "applets" : names[1]
    path = "brackish::" names[2]
    return names[2] == "shell" && (3 in names) ? path "::" names[3] : path
}

function settle(module) {
    bytes[module] += pending
    pending = 0
}

NR > 1 {
    match($0, /^ *[0-9a-f]+ +[0-9a-f]+ +[0-9a-f]+ +[0-9]+ /)
    text = substr($0, RLENGTH + 1)
    depth = match(text, /[^ ]/) - 1
    text = substr(text, depth + 1)

    if (depth == 0) {
        settle("other code")
        is_in_file = $1 != "0" && text !~ /^\.t?bss/
    } else if (depth == 8 && is_in_file) {
        settle("other code")
        pending = hexadecimal($3)
        counted += pending
        if (text ~ /libc\.a\(|crt1\.o/)
            settle("musl")
        else if (text ~ /libgcc|compiler_builtins/)
            settle("compiler support")
        else if (text !~ /:\(\.text/)
            settle("constants and tables")
    } else if (pending && text !~ /^\$/) {
        settle(module_of(text))
    }
}

END {
    bytes["headers and padding"] = file_size - counted
    for (module in bytes)
        if (bytes[module])
            printf "%8d %5.1f%%  %s\n", bytes[module], 100 * bytes[module] / file_size, module
}
