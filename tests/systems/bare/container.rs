//! The shell as process 1 of a container with the host's files. Signals to process 1 stay inside it.

use crate::support::{Bed, Status, require_tool};

/// `app SIGNAL` signals process 1, and ends cleanly but slowly when the signal comes back.
/// A background job cannot trap `INT` and `QUIT`, and takes `TERM` in their place.
const APP: &str = r#"
finish() { sleep 0.2; echo "app got $1"; exit "${2:-0}"; }
trap 'finish TERM "$2"' TERM
trap 'finish "$1" "$2"' "$1"
[ ! -p go ] || read -r line <go
kill -s "$1" 1
while :; do sleep 0.01; done 2>/dev/null
"#;

/// Runs `script` as a file, whose last command does not replace the shell.
#[track_caller]
fn check(script: &str, stdout: &str, status: i32) {
    let bed = Bed::new();
    let run = bed.program(require_tool("unshare"));
    std::fs::write(run.folder().join("app"), APP).unwrap();
    std::fs::write(run.folder().join("entry"), format!("{script}\n")).unwrap();
    let run = run.args(["--map-root-user", "--pid", "--fork", "--kill-child", "--mount-proc"]);
    let outcome = run.arg(bed.applet("sh")).arg("entry").run();
    let is_right = outcome.stdout_text() == stdout && outcome.status == Status::Exited(status);
    assert!(is_right, "{script}\nwanted {status} and {stdout:?}, got {outcome:?}");
}

#[test]
#[ignore = "needs user namespaces"]
fn every_untrapped_signal_reaches_the_last_command() {
    for name in
        ["HUP", "INT", "QUIT", "TERM", "USR1", "USR2", "WINCH", "ALRM", "PWR", "URG", "CONT", "RTMIN+3"]
    {
        check(&format!("/bin/true; /bin/true; $SH app {name}"), &format!("app got {name}\n"), 0);
    }
}

#[test]
#[ignore = "needs user namespaces"]
fn the_last_commands_status_is_the_shells() {
    for script in [
        "$SH app TERM 7",
        "$SH app TERM 7\n\n# the end",
        "v=1 $SH app TERM 7 2>/dev/null",
        "if true; then $SH app TERM 7; fi",
        "case x in x) true && $SH app TERM 7;; esac",
        "main() { $SH app TERM 7; }\nmain \"$@\"",
        "{ $SH app TERM 7; } </dev/null",
        "eval '$SH app TERM 7'",
        "command $SH app TERM 7",
        "($SH app TERM 7)",
        ": | $SH app TERM 7",
        "set -e; trap : EXIT; $SH app TERM 7",
    ] {
        check(script, "app got TERM\n", 7);
    }
}

#[test]
#[ignore = "needs user namespaces"]
fn only_an_ending_signal_ends_the_script() {
    check("trap 'echo exit trap' EXIT; $SH app TERM; echo went on", "app got TERM\nexit trap\n", 143);
    for name in ["USR1", "WINCH"] {
        check(&format!("$SH app {name} 3; echo went on $?"), &format!("app got {name}\nwent on 3\n"), 0);
        check(&format!("v=$($SH app {name}); echo $v"), &format!("app got {name}\n"), 0);
        check(&format!("kill -s {name} 1; echo went on"), "went on\n", 0);
    }
}

#[test]
#[ignore = "needs user namespaces"]
fn a_hangup_ends_the_script_only_with_its_program() {
    const AFTER_WAIT_BEGINS: &str =
        "mkfifo go; (until grep -q ^State:.S /proc/1/status; do :; done; echo >go) &";
    for start in ["$SH app HUP 3", ": | $SH app HUP 3", "v=$($SH app HUP 3); s=$?; echo $v; (exit $s)"] {
        check(&format!("{start}; echo went on $?"), "app got HUP\nwent on 3\n", 0);
    }
    check(
        &format!("{AFTER_WAIT_BEGINS} $SH app HUP 3 & wait $!; echo went on $?"),
        "app got HUP\nwent on 3\n",
        0,
    );
    let dies = "$SH -c 'kill -HUP 1; exec sleep 1000'";
    for start in [dies, &format!("{dies} & wait $!"), &format!("{dies} & wait"), "kill -HUP 1"] {
        check(&format!("trap 'echo exit trap' EXIT; {start}; echo went on"), "exit trap\n", 129);
    }
}

#[test]
#[ignore = "needs user namespaces"]
fn an_app_in_the_background_is_told_and_awaited() {
    for rest in [
        "wait",
        "wait $!",
        "sleep 1000",
        "while :; do :; done",
        "mkfifo p; read v <>p",
        "v=$(while :; do :; done)",
    ] {
        check(&format!("$SH app TERM & {rest}; echo went on"), "app got TERM\n", 143);
    }
    check("$SH app INT & wait; echo went on", "app got TERM\n", 130);
}

#[test]
#[ignore = "needs user namespaces"]
fn an_app_behind_a_wrapper_is_told_and_awaited() {
    for start in [
        "$SH -c '$SH app TERM; echo went on'",
        "($SH app TERM; echo went on)",
        "mkfifo go; $SH -c 'setsid $SH app TERM &'; echo >go; sleep 1000",
    ] {
        check(&format!("{start}; echo went on"), "app got TERM\n", 143);
    }
}

#[test]
#[ignore = "needs user namespaces"]
fn an_ignored_signal_is_not_passed_on() {
    check(
        "trap '' USR1; env --default-signal $SH -c 'kill -USR1 1; sleep 0.2; echo undisturbed'",
        "undisturbed\n",
        0,
    );
}

#[test]
#[ignore = "needs user namespaces"]
fn a_last_command_that_is_an_init_becomes_process_1() {
    let is_first = |name: &str, script: &str| {
        format!("printf '#!%s\\necho $(($$ == 1))\\n' $SH >{name}; chmod +x {name}; PATH=.:$PATH\n{script}")
    };
    for name in ["init", "dumb-init", "my_init", "tini", "systemd"] {
        check(&is_first(name, &format!("./{name} -- app")), "1\n", 0);
    }
    for script in ["v=1 tini 2>&1", "if :; then tini; fi", "main() { tini; }; main", "tini\n# the end\n"] {
        check(&is_first("tini", script), "1\n", 0);
    }
    check(&is_first("tini", "tini; echo after"), "0\nafter\n", 0);
    check(&is_first("tini", "trap 'echo after' EXIT; tini"), "0\nafter\n", 0);
    check(&is_first("initial", "initial"), "0\n", 0);
}
