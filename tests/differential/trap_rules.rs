//! Additions to the grammar that set traps which do nothing, all on the second line, and look at what they might disturb.
//!
//! What a trap changes in bash too is left out: `$-`, `$_`, the listing of traps, a `wait` that a signal ends, a
//! process started by a trap whose signal arrives, and which process runs the last command of a list or a function.

use crate::generator::{Additions, PORTABLE};

#[rustfmt::skip]
pub const ADDITIONS: Additions = Additions {
    heading: "<traps>\n",
    prelude: r#"tell='echo $$ >"$HOME/pid"; exit $0'
replaced() { exec "$SH" -c "$tell" 7; }
ended() { local status=0; wait "$!" || status=$?; IFS= read -r pid <~/pid; p "$status" "$((pid == $!))"; }
"#,
    body: "<options>\n<watched>\n<list>\n<delivery>\n<outermost>\n<var>=<substitution>\ndeep_state \"$@\"\n",
    rules: &[
        ("traps", &["#!/bin/sh\n<trap>", "#!/bin/sh\n<trap>; <trap>", "#!/bin/bash\n<bash trap>", "#!/bin/bash\n<bash trap>",
            "#!/bin/bash\n<bash trap>; <bash trap>; <bash trap>"], &[]),
        ("trap", &["set -E; trap <action> ERR", "set -E; trap <action> ERR", "trap <action> ERR", "trap <action> EXIT",
            "trap <quick action> URG", "trap <action> <signal>"], &[]),
        // Under `set -T`, a subshell in a `DEBUG` trap makes bash fork without end.
        ("bash trap", &["<trap>", "<trap>", "<trap>", "set -T; trap <quick action> DEBUG", "trap /bin/true DEBUG",
            "set -T; trap 'case $BASH_COMMAND in cat*) /bin/true; esac' DEBUG", "set -T; trap <quick action> RETURN"], &[]),
        ("quick action", &[":", ":", "'nothing() { :; }; nothing'", "'# nothing'", "'eval :'", "'for _ in 1; do :; done'"], &[]),
        ("action", &["<quick action>", "<quick action>", "<quick action>", "/bin/true", "'(:)'", "': $(:)'", "': | :'"], &[]),
        ("signal", &["HUP", "INT", "TERM", "USR2", "WINCH"], &[]),
        // Without a trap, this signal is ignored.
        ("delivery", &[":", "kill -URG 0; p $?", "(kill -URG 0; exit 3) || p $?", "p \"$(kill -URG 0; echo x)\" $?",
            "\"$SH\" -c 'kill -URG 0; exit 3' || p $?"], &[]),
        ("program", &["\"$SH\" -c \"$tell\" <status>", "\"$SH\" -c 'echo $$ >\"$HOME/pid\"; kill -PIPE $$'"], &[]),
        ("job", &["<program>", "<program>", "<var>=<letters> <program>", "<program> >/dev/null 2>&1", "<program> \"$(echo x)\"",
            "command <program>", "exec <program>", "(:; exec <program>)", "is 1 | <program>", "replaced"], &[]),
        ("stage", &["is <status>", "/bin/true", "/bin/false", "(exit <status>)", "{ is <status>; }", "\"$SH\" -c 'exit 3'"], &[]),
        ("pipeline", &["<stage> | <stage>", "<stage> | cat", "/bin/echo <letters> | cat", "<stage> | <stage> | cat",
            "/bin/echo <letters> | cat | slurp", "! <stage> | <stage>", "<stage>"], &[]),
        ("watched", &["<job> & ended", "<job> & ended", "started() { <job> & }; started; ended", "( <job> & ended)",
            "p \"$( <job> & ended)\"", "eval '<stage> &'; wait \"$!\"; p $?", "<pipeline>; p $? \"${PIPESTATUS[@]}\"",
            "<pipeline>; p $? \"${PIPESTATUS[@]}\"", "(set -o pipefail; <pipeline>; p $? \"${PIPESTATUS[@]}\")",
            "piped() { <pipeline>; }; piped; p $? \"${PIPESTATUS[@]}\"", "<stage> & <pipeline>; wait \"$!\"; p $?"], &[]),
        // Within a substitution, a `DEBUG` trap gives this job a second process in bash.
        ("outermost", &["<watched>", "<watched>", "<watched>", "(<program>) & ended"], &[]),
        // No `PIPESTATUS` here: in a portable pipeline, the writer may race with a reader that ends early.
        ("command", &["{ <watched>; }", "<test>; p $? $LINENO"], &["{ <list>\n} & wait \"$!\"; p $?", "<command>\np $?"]),
    ],
    ..PORTABLE
};
