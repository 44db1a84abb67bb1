//! Additions to the grammar for `ash_compat`: `[[`, `set -eu`, UTF-8 and operations on the parameters.
//!
//! `${@%p}` and `${@/p/r}` are left out. After the first field, ash matches its own escape marks as if they were text.

use crate::generator::{Additions, PORTABLE};

#[rustfmt::skip]
pub const ADDITIONS: Additions = Additions {
    prelude: "c='né €'\n",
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
        ("options", &["set -eu", "set -e", "set -u"], &[]),
        ("command", &["<bracket> || echo no", "<bracket>; echo $?", "if <bracket>; then <print>; fi"], &[]),
    ],
    ..PORTABLE
};
