# Sums an lld link map by module. Inlined code counts for the function it was inlined into.

# Takes one name with its length, such as 5shell, off the front of `mangled`.
function next_name(    size, name) {
    match(mangled, /^[0-9]+_?/)
    size = substr(mangled, 1, RLENGTH) + 0
    name = substr(mangled, RLENGTH + 1, size)
    mangled = substr(mangled, RLENGTH + 1 + size)
    return name
}

# The mangled name says where a method is written; the demangled one names only its type.
# It has an Nt for each level of module, Cs and the crate's hash, then the crate and the modules.
function module_of(section,    levels, path) {
    if (section ~ /3ptr13drop_in_place/)
        return "drop glue"
    if (section ~ /\.main\)$/)
        return "brackish"
    if (!match(section, /(Nt)*Cs[0-9A-Za-z]+_/))
        return "other code"
    mangled = substr(section, RSTART + RLENGTH)
    levels = (index(substr(section, RSTART), "Cs") - 1) / 2
    path = next_name()
    if (path == "brackish" && levels >= 1)
        path = path "::" next_name()
    if (path == "brackish::shell" && levels >= 2)
        path = path "::" next_name()
    if (path ~ /::shell::(state|words|run)$/ && levels >= 3)
        path = path "::" next_name()
    return path
}

function owner(input) {
    if (input ~ /libc\.a\(|crt1\.o/)
        return "musl"
    if (input ~ /libcompiler_builtins/)
        return "compiler support"
    return match(input, /:\(\.text/) ? module_of(substr(input, RSTART)) : "constants and tables"
}

input_section {
    bytes[owner(input_section)] += hexadecimal($3)
    counted += hexadecimal($3)
}

END {
    bytes["headers and padding"] = file_size - counted
    for (module in bytes)
        if (bytes[module])
            printf "%8d %5.1f%%  %s\n", bytes[module], 100 * bytes[module] / file_size, module
}
