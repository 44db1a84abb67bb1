//! Additions to the grammar that define a function under some aliases and options, and call it under others.
//!
//! With shortcuts a function is kept as text, and parsed again when it is needed.

use crate::generator::{Additions, PORTABLE};

#[rustfmt::skip]
pub const ADDITIONS: Additions = Additions {
    heading: "<interpreter>",
    // `crowd` calls enough other functions to make the shell forget a tree.
    prelude: r#"shopt -s expand_aliases; v=(one 't w o'); late() { :; }; inner() { :; }
crowd() { local i=0; while [ $((i += 1)) -le 20 ]; do eval "other$i() { unused$i=; }; other$i"; done; }
"#,
    body: "<setting>\n<setting>\n<definition>\n<setting>\n<setting>\n<use>\n<setting>\n<use>\n<definition>\n<setting>\n<use>\n<use>\n",
    rules: &[
        ("setting", &["alias say='echo first'", "alias say='echo second'", "alias say='echo a\necho $LINENO'", "alias say='p '",
            "alias g='echo alias'", "alias begin='{'", "alias define='late() { echo $LINENO;'", "unalias -a", "crowd",
            "shopt -s extglob", "shopt -u extglob", "shopt -s expand_aliases", "shopt -u expand_aliases", "set -o parse_at",
            "set +o parse_at", "set -o posix", "set +o posix", "set -o ash_compat", "set +o ash_compat", "set -B", "set +B"], &[]),
        ("sensitive", &["say x", "say g", "g", "p $LINENO", "p @v", "p {x,y}", "p $(say $LINENO\n)", "p `say x`", "p \\\n$LINENO x\\\ny",
            "[[ x == ? ]] && p $?", "[[ -n x &&\n$LINENO ]]; p $?", "p \"${u-'}'}\"", "time -p", "missing", ": ${u?}", "p \"$FUNCNAME\"",
            "slurp <<END\n$LINENO $(say x)\nEND\n:", "slurp <<-'END'\n\t$a }\n\tEND\n:", "inner() { say $LINENO; }", "inner",
            "p `cat <<END`", "# }\n:", "late() { echo anew $LINENO; }; crowd", "unset -f late; crowd", "<print>", "<change>"], &[]),
        ("statements", &["<sensitive>\n<sensitive>", "<sensitive>\n<sensitive>\n<sensitive>", "<sensitive>\n<list>"], &[]),
        ("definition", &["late() { <statements>\n}", "late() { <statements>\n}", "late()\n# remark\n{\n<statements>\n} # remark",
            "function late { <statements>\n} 2>&1", "late() ( <statements>\n)", "late() if :; then <statements>\nfi; say after",
            "late() { slurp; <statements>\n} <<END\n$LINENO\nEND\n:", "late() { slurp <<END; }\n$LINENO\nEND\n:",
            "slurp <<END; late() {\nearlier\nEND\n<statements>\n}", "if :; then late() { <statements>\n}; fi",
            "eval 'late() { p $LINENO; case ab in @(ab|c)) g;; esac; }' || :", "eval 'late() { p !(out); }' || :",
            "command eval 'late() begin say x; }'", "command eval 'define say x; }'", "command eval 'late() say $LINENO'",
            "command eval 'late() { if; }'", "p \"$(late() { <statements>\n}; late)\""], &[]),
        ("use", &["late; p $?", "late; crowd; late; crowd; late; crowd; late", "p \"$(late)\"", "(late); inner", "late | slurp",
            "declare -f late inner", "crowd; type late", "(set -x; late) 2>&1 | sort", "(export -f late; printenv 'BASH_FUNC_late%%')",
            "(trap 'p $LINENO \"$BASH_COMMAND\"' ERR; set -E; late)"], &[]),
    ],
    ..PORTABLE
};
