# Reads layout.ld and then a link map, and prints how the code of a short run is out of place.
# The linker is silent when a pattern matches nothing, as after a module is renamed.

BEGIN {
    room = pieces * 65536
}

FNR == NR {
    if ($1 ~ /^\./)
        is_in_list = $1 == ".text"
    else if (is_in_list && match($0, /^ *\*\(.*\)$/))
        add_patterns(substr($0, index($0, "(") + 1))
    next
}

function add_patterns(list,    globs, i, regex) {
    sub(/\)$/, "", list)
    for (i = split(list, globs, " "); i > 0; i--) {
        regex = globs[i]
        gsub(/\./, "[.]", regex)
        gsub(/\*/, ".*", regex)
        gsub(/\[!/, "[^", regex)
        unmatched[globs[i]] = ":[(]" regex "[)]$"
    }
}

input_section {
    if (!file_start)
        file_start = hexadecimal($1) - hexadecimal($1) % 65536
    if (output_section == ".text") {
        end = hexadecimal($1) + hexadecimal($3) - file_start
        has_main = has_main || input_section ~ /[.]main[)]$/
        for (glob in unmatched)
            if (input_section ~ unmatched[glob])
                delete unmatched[glob]
    }
}

function fault(message) {
    print message
    status = 1
}

END {
    if (!has_main)
        fault("main is not with the code of a short run")
    if (end > room)
        fault("the code of a short run ends " end - room " bytes past the first " room)
    if (has_every_module)
        for (glob in unmatched)
            fault("layout.ld places no code with " glob)
    exit status
}
