//! Additions to the grammar for `ash_compat`: `[[`, `set -eu`, UTF-8 and operations on the parameters.

use crate::generator::Additions;

#[rustfmt::skip]
pub const ADDITIONS: Additions = Additions {
    prelude: "c='né €'\n",
    epilogue: "",
    rules: &[
        ("letters", &["é", "€", "aé", "ñ:"], &[]),
        ("decimal", &["0", "7", "08", "010", "0730", "-09", "$n", "\"$m\"", "${#<var>}", "\"$#\""], &[]),
        ("order", &["-eq", "-ne", "-lt", "-ge"], &[]),
        ("operand", &["\"${<var>-}\"", "\"${<var>-}\"", "${<var>-}", "\"$*\"", "<letters>", "'<text>'"], &[]),
        ("glob", &["<pattern>", "\"*<letters>\"", "'?*'", "\"<letters>*\"", "??", "\"[!x]?*\""], &[]),
        ("primary", &["<operand> = <glob>", "<operand> == <glob>", "<operand> != <glob>", "<decimal> <order> <decimal>",
            "-n <operand>", "-z <operand>", "<operand>", "-f out", "! -d <operand>", "! <operand> = <glob>",
            "<operand> =~ '^.<letters>'", "<operand> =~ \"[a-y]+\""], &[]),
        ("bracket", &["[[ <primary> ]]", "[[ <primary> ]]", "[[ <primary> && <primary> ]]", "[[ <primary> || <primary> && <primary> ]]"], &[]),
        ("test", &["<bracket>"], &[]),
        ("sum", &["unknown"], &[]),
        ("parameter", &["${#*}", "${#@}", "${*#<pattern>}", "${@##<pattern>}", "${*%<pattern>}", "${@//<letters>/-}",
            "${@:2}", "${*:1:4}", "${<var>:1:2}", "${<var>: -2}", "${<var>/<letters>/-}", "${<var>#?}", "$(printf %d \"'<letters>\")"], &[]),
        // In quotes, ash leaves its own escape marks in every field but the first, and matches those too.
        ("print", &["p ${@%<pattern>}", "p ${@/<letters>/-}", "p <words>", "state \"$@\""], &[]),
        ("options", &["set -eu", "set -e", "set -u"], &[]),
        ("command", &["<bracket> || echo no", "<bracket>; echo $?", "if <bracket>; then <print>; fi"], &[]),
    ],
};
