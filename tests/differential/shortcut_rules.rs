//! Additions to the grammar that try to see through a shortcut. They use what [`furnish`] makes.
//!
//! Each FIFO is opened by a pair of commands that end together. `HUP` is trapped only around each use, since
//! a trap makes subshells fork sooner. `pipefail` and
//! `xtrace` are on only around commands in which nothing races. Where a command reports on its own process
//! or dies, another follows it, since ash too lets a subshell's last command replace it.

use std::fs;
use std::os::unix::fs::{lchown, symlink};
use std::path::Path;

use nix::sys::stat::{Mode, SFlag, mknod};

use crate::generator::{Additions, PORTABLE};
use crate::support::{NOBODY, is_root};

/// Makes the FIFO, links and programs, which would cost each script a dozen processes.
pub fn furnish(folder: &Path) {
    for name in ["one", "two"] {
        fs::create_dir(folder.join(name)).unwrap();
    }
    for (name, target) in [
        ("to_out", "/dev/stdout"),
        ("to_link", "to_out"),
        ("self", "/proc/self"),
        ("one/tool", "/bin/echo"),
        ("two/tool", "/usr/bin/basename"),
    ] {
        symlink(target, folder.join(name)).unwrap();
    }
    // A program that this process had opened could be held open by another thread's fork: ETXTBSY.
    for (name, kind, mode) in [("fifo", SFlag::S_IFIFO, 0o644), ("bare", SFlag::S_IFREG, 0o755)] {
        mknod(&folder.join(name), kind, Mode::from_bits_retain(mode), 0).unwrap();
    }
    if is_root() {
        for name in ["one", "two", "fifo", "bare"] {
            lchown(folder.join(name), Some(NOBODY), Some(NOBODY)).unwrap();
        }
    }
}

#[rustfmt::skip]
pub const ADDITIONS: Additions = Additions {
    heading: "<interpreter>",
    prelude: r#"echo 'echo bare "${a-U}" $#; exit 3' >bare; RANDOM=5; PATH=$HOME/one:$PATH
spin() { local i=0; while [ $((i += 1)) -lt $1 ]; do :; done; }
own_pid() { IFS=' ' read -r pid _ <~/self/stat; }
"#,
    epilogue: r#"p $RANDOM "$-" "$PATH" "${v[@]-}" "${BASH_REMATCH[@]-}" "${!+job}" "${OLDPWD-}"; trap; alias; hash
"#,
    rules: &[
        ("path", &["~/to_out", "to_link", "./one/../to_out", "/dev/stdout", "/dev/fd/1", "~/self/fd/1", "/dev/stdin",
            "~/self/fd/0", "/proc/thread-self/fd/1", "/dev/stderr"], &[]),
        ("sink", &["~/to_out", "~/to_link", "/dev/stdout", "~/self/fd/1"], &[]),
        ("folders", &["$HOME/one", "$HOME/two", "one", "two:one", "", ".", "/missing"], &[]),
        ("option", &["a", "C", "e", "E", "f", "u", "B"], &[]),
        ("few", &["13", "14", "15", "16"], &[]),
        ("group signal", &["( kill -HUP 0; echo alive )", "( spin <rounds>; \"$SH\" -c 'kill -HUP 0'; echo alive )",
            "p \"$(<print>; kill -HUP 0; echo alive)\"", "( kill -HUP \"$$\"; echo alive )"], &[]),
        ("options", &["trap 'echo hup $?' HUP; <group signal>; echo $?; trap - HUP", "trap 'echo hup $?' HUP; <group signal>",
            "trap : USR1; ( [ -d ~/one ]; <list>\n); echo $?"], &[]),
        ("rounds", &["495", "900", "1985", "1992", "1996", "1999", "2010"], &[]),
        ("test", &["[ -p <path> ]", "[ -c <path> ]", "[[ <path> -ef /dev/fd/3 ]]", "[ ~/self -ef \"/proc/$$\" ]",
            "[ ~/sel[f]/task -ef \"/proc/$$/task\" ]", "[ -d ~/self/task/\"$$\" ]", "[ -t 1 ]", "[ -s ~/out ]",
            "[ \"$(\"$SH\" -c 'echo $PPID')\" = \"$$\" ]", "{ own_pid; [ \"$pid\" = \"$$\" ]; }", "[[ <value> =~ (x|1)(.*) ]]"],
            &["( <list>\n)", "( <test> )", "is 1 | <test>"]),
        // A writer races with a reader that ends early, so it may or may not get `PIPE`.
        ("print", &["p \"${PIPESTATUS[@]/141/0}\" $LINENO", "p \"$-\" \"${v[@]-}\"", "echo x >> <sink>", "command -v tool",
            "type tool g", "trap", "pwd", "p ~/self/f[d]/[0-2]", "{ RANDOM=<number>; p $RANDOM; }", "p \"$(< ~/out)\"",
            "printf '%<rounds>s%4000s|' x y", "p \"${FUNCNAME-}\" \"${BASH_REMATCH[@]-}\""], &[]),
        ("change", &["PATH=<folders>:/usr/bin:/bin", "set -<option>", "set +<option>", "v[<number>]=<value>", "v+=(<words>)",
            "trap '<handler>' ERR", "trap '<handler>' USR1", "trap '' USR2", "trap - ERR USR1", "spin <rounds>",
            "<rarer change>"], &[]),
        ("rarer change", &["cd ~/one", "cd ~/two", "cd", "hash -r", "unset v", "alias g='echo alias'", "ulimit -n 200", "ulimit -Sn <few>", "ulimit -Sv 60000",
            ": $(: $RANDOM)", "(RANDOM=1)", "(shopt -s nullglob)", "(unset PATH)", "shopt -s nocasematch"], &[]),
        ("external", &["tool x/y", "tool x/y", "PATH=<folders> tool x/y", "~/bare <letters>", "missing", "~/one",
            "tool x/y 2>&1 >/dev/null", "/bin/echo x >&7", "cat </dev/null"], &[]),
        ("substitution", &["$(<test>; echo $?)", "$(<external>)"], &["$(p \"$( <list>\n)\" <substitution>)",
            "$( ( <list>\n); state)", "$(<change>; p $(<change>; p $(<test>; echo $?)))", "$(<print>; spin <rounds>; <list>\n)"]),
        ("fork", &["echo <letters> >~/fifo & read -r <var> <~/fifo; wait \"$!\"", "echo <letters> >~/fifo | cat ~/fifo",
            "{ slurp <~/fifo; } | { echo <letters> >~/fifo; slurp; }", ": <~/fifo | : >~/fifo",
            "cat <~/fifo | (p \"$(echo x >~/fifo)\"; cat)", "\"$SH\" -c 'kill -SEGV $$'; echo $?",
            "(own_pid; kill -USR1 \"$pid\"; echo alive); echo $?", "printf '1\\n2\\n3\\n' | { read -r <var>; head -n 1; }",
            "{ read -r <var>; cat; } <~/out", "(set -o pipefail; is <status> | is <status>)",
            "(set -x; <var>=$(echo x); p $(is 1)) 2>&1", "(BASH_XTRACEFD=1; set -x; : $(: x))",
            "printf '1\\n2\\n' | { ulimit -Sn <few>; read -r <var>; { { state; } 4>&1; } 3>&1 2>&1; }",
            "\"$APPLETS/bash\" -c 'ulimit -v 40000; (printf -v v %16000000s%16000000s; : \"$v$v\"); echo $?'"], &[]),
        ("command", &["<test>; echo $?", "( <test> ); echo $?", "<external>", "<fork>"], &[
            "( <change>; <list>\n); state \"$@\"", "( ( <list>\n); <command>\n); echo $?", "( <list>\n) >>~/log",
            "{ ( <list>\n); <print>; } >>~/log", "( <list>\n) >/dev/null; echo $?", "( <list>\n:) | slurp",
            "( trap '<handler>' EXIT; <list>\n); echo $?", "( spin <rounds>; <list>\n)",
            "is 3 | { <list>\n}; p \"${PIPESTATUS[@]}\""]),
    ],
    ..PORTABLE
};
