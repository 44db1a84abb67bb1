//! Additions to the grammar for the name `bash`. Keys are sorted, since their order is each shell's own.

use crate::generator::{Additions, PORTABLE};

#[rustfmt::skip]
pub const ADDITIONS: Additions = Additions {
    prelude: r#"declare -a v=(p 'q r' '') w=([2]=two [5]=five); declare -A h=([x]=1 ['x y']=Two); declare -n r=a
declare -i k=3; declare -l lo=Ab; declare -u up=Ab; export LC_ALL=C; steps=0
keyed() { local key; printf '%s\n' "${!h[@]}" | sort | while IFS= read -r key; do [ -z "$key" ] || p "$key" "${h[$key]}"; done; }
set_named() { local -n target=$1; target=$2; }
"#,
    epilogue: r#"declare -p v w k lo up r; keyed; shopt -p lastpipe inherit_errexit nullglob
"#,
    rules: &[
        ("array", &["v", "v", "w"], &[]),
        ("index", &["0", "1", "2", "5", "n", "n%3+1", "${#v[@]}"], &[]),
        ("key", &["x", "'x y'", "<letters>", "\"k${<var>-}\"", "\"k$n\"", "'*k'"], &[]),
        ("subject", &["<var>", "<var>", "r", "1", "<array>[<index>]", "h[<key>]", "lo", "up"], &[]),
        ("many", &["<array>[@]", "<array>[*]", "@", "*"], &[]),
        ("case", &["^", "^^", ",", ",,", "^^[a-o]", ",,T", "@U", "@u", "@L"], &[]),
        ("parameter", &["${<subject><case>}", "${<many><case>}", "${<subject>@Q}", "${<many>@Q}", "${<subject>-none}",
            "${<many>}", "${#<array>[@]}", "${!<array>[@]}", "${#h[@]}", "${<many>:1:2}", "${<subject>:1}",
            "${<subject>: -2:1}", "${<subject>/<pattern>/<letters>}", "${<many>//<letters>/[&]}", "${<many>#<pattern>}",
            "${k@a}${h@a}${up@a}", "${!u*}", "${!r}", "$[<sum>]", "${FUNCNAME[*]-}", "${PIPESTATUS[*]}", "${<subject>@E}"], &[]),
        ("word", &["{a,b}<letters>", "x{1..3}", "{<letters>,\"${<var>-}\"}", "$'a\\tb\\x41'", "$\"<letters>\"",
            "\"${<many>}\"", "\"x${<array>[@]}y\""], &[]),
        ("print", &["declare -p <array>", "declare -p k lo up", "declare -p <var>", "keyed", "printf '%q\\n' <word>",
            "type -t g p if echo missing", "builtin echo x <word>", "compgen -v u", "declare -F g", "echo -e 'x\\t<letters>\\c'",
            "TZ=UTC0 printf '%(%F %T)T\\n' <status>00000", "p \"${BASH_REMATCH[@]-}\""], &[]),
        ("change", &["<array>[<index>]=<value>", "<array>+=(<words>)", "<array>=(<words>)", "unset '<array>[<index>]'",
            "<array>[<index>]+=<value>", "h[<key>]=<value>", "h+=([<key>]=<value>)", "h=([<key>]=<value>)", "unset 'h[x]'",
            "r=<value>", "declare -n r=<var>", "set_named <var> \"<parameter>\"", "k=\"<sum>\"", "k+=<number>", "lo=<value>",
            "up+=<value>", "<var>+=<value>", "printf -v <var> '%s-%03d' \"<parameter>\" <number>", "printf -v 'v[1]' %q \"<parameter>\"",
            "mapfile -t <array> <<<\"<parameter>\"", "mapfile -n 1 -O 2 <array> <out", "read -ra <array> <<<\"<parameter>\"",
            "read -rN 2 <var> <<<'<text>'", "declare <var>=\"<parameter>\"", "declare -g <var>=<letters>", "(( <counter> += <number>, 1 ))",
            "<rare option>", "<hook>", "<scoped>"], &[]),
        ("hook", &["trap 'p err $? \"${FUNCNAME-}\" >&3' ERR", "trap - ERR", "set -E", "trap 'p back \"${FUNCNAME-}\"' RETURN", "trap - RETURN",
            "trap 'steps=$((steps + 1))' DEBUG; <print>; is <status>; trap - DEBUG; p $steps", "set -x", "set +x"], &[]),
        ("setting", &["", "2>/dev/null", "</dev/null", "4>&1"], &[]),
        ("prefix", &["", "", "<var>=<letters>", "IFS=<ifs>"], &[]),
        ("declaration", &["local <var>=<letters>", "local <var>", "declare <var>=<letters>", "declare -g <var>=<letters>",
            "eval 'local <var>=<letters>'", "local -r z=<letters>", "unset <var>", "export <var>"], &[]),
        ("scoped", &["s() { <prefix> <declaration> <setting>; state; <var>=<letters>; g; }; <prefix> s <setting>; state",
            "t() { <declaration>; p \"${<var>-U}\"; }; s() { local <var>=<letters>; <prefix> t; state; }; s",
            "( s() { local <var>=<letters>; trap 'state' EXIT; exit <status>; }; s <setting> ) || :",
            "<var>=$(is <status>) <var>=$?"], &[]),
        ("rare option", &["shopt -s inherit_errexit", "shopt -s nullglob", "shopt -s nocasematch", "declare +i k", "declare -x <var>",
            ": $(pushd / && popd)"], &[]),
        ("test", &["[[ <parameter> == <pattern> ]]", "[[ -v <array>[<index>] ]]", "[[ -v h[x] ]]", "[[ <parameter> =~ ([a-y]+)(.?) ]]",
            "(( <sum> ))", "[[ -v r && $n -gt k ]]"], &[]),
        ("command", &["<test>; echo $?"], &["for ((j = 0; j < 2; j++)); do <print>; done",
            "for <var> in \"${<many>}\"; do <body>\ndone", "{ echo x >&2; p <letters>; } |& slurp",
            "{ echo x >&$fd; } {fd}>>out; exec {fd}>&-", "mapfile -t <array> < <(<source>); declare -p v w",
            "(shopt -s lastpipe; printf '%s\\n' '<text>' | read -r <var>; state)", "{ p <letters> >&5; } 4>&1 5>&4-",
            "case <value> in <pattern>) <print>;& x) <print>;;& *) <command>\nesac",
            "l() { local -a v=(<words>); local -A h=([l]=1); local -i k=n+1; <change>; declare -p v k; keyed; }; l x"]),
    ],
    ..PORTABLE
};

/// The same script in spellings that avoid two faults of bash. In a substitution, an array literal loses its
/// escaped blanks, and `$*` joins as if it were part of the assignment outside.
pub fn respelled(script: &str) -> String {
    script.replace("\\ ", "\" \"").replace(" $*", " $@")
}
