# Reads an lld link map, for the scripts that follow this one. The columns are address, load address, size
# and alignment; the indentation after them tells an output section from an input section.

function hexadecimal(digits,    value, i) {
    for (i = 1; i <= length(digits); i++)
        value = value * 16 + index("0123456789abcdef", substr(digits, i, 1)) - 1
    return value
}

{ input_section = "" }

match($0, /^ *[0-9a-f]+ +[0-9a-f]+ +[0-9a-f]+ +[0-9]+ /) {
    text = substr($0, RLENGTH + 1)
    if (text ~ /^[^ ]/) {
        output_section = text
        is_in_file = $1 != "0" && text !~ /^\.[ts]?bss/
    } else if (is_in_file && text ~ /^        [^ ].*:\(/) {
        input_section = text
    }
}
