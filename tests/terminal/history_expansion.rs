//! `!!` and its kin at bash's prompt. The unit tests of `src/history/expansion` have the grammar.

#![cfg(feature = "bash")]

use crate::pty::{Setup, Terminal};

fn bash() -> Terminal {
    let mut terminal = Setup::new().running("exec -a bash \"$SUBJECT\" --norc").start();
    terminal.run(": one two");
    terminal
}

#[test]
fn the_expanded_line_is_shown_run_and_remembered() {
    let mut terminal = bash();
    assert_eq!(terminal.run("echo !$"), "echo two\ntwo\n");
    assert_eq!(terminal.run("^two^2"), "echo 2\n2\n");
    terminal.check_lines(&[("\x10", "echo 2‸")]);
}

#[test]
fn a_fault_runs_nothing_and_keeps_the_status() {
    let mut terminal = bash();
    terminal.run("(exit 3)");
    assert!(terminal.run("echo ran; !missing").ends_with("!missing: event not found\n"));
    assert_eq!(terminal.run("echo $? !!:1"), "echo $? exit\n3 exit\n");
}

#[test]
fn the_modifier_p_only_shows_and_remembers() {
    let mut terminal = bash();
    assert_eq!(terminal.run("echo !^:p"), "echo one\n");
    assert_eq!(terminal.run("!!"), "echo one\none\n");
}

#[test]
fn the_line_may_come_back_to_the_editor() {
    let mut terminal = bash();
    terminal.run("shopt -s histverify histreedit");
    terminal.wipe().press("echo !1:2\r").shows("$ echo !1:2\n$ echo two‸").cancel();
    terminal.wipe().press("echo !9\r").shows("$ echo !9\nbash: !9: event not found\n$ echo !9‸");
}

#[test]
fn quotes_and_here_documents_protect_further_lines() {
    let mut terminal = bash();
    assert!(terminal.run("echo 'a\r!!' \\\r!$").ends_with("a\n!! two\n"));
    assert!(terminal.run("cat <<END\r!!\rEND").ends_with("END\n!!\n"));
}

#[test]
fn it_touches_only_what_is_typed() {
    let mut terminal = bash();
    terminal.run("echo 'echo a!b' >script");
    assert_eq!(
        terminal.run(". ./script; eval 'echo c!d'; (exec -a bash \"$SUBJECT\" --norc +m -i script)"),
        "a!b\nc!d\na!b\n"
    );
    terminal.run("set +H");
    assert_eq!(terminal.run("echo !!"), "!!\n");
}

#[test]
fn the_prompts_setting_reaches_no_script() {
    let mut terminal = bash();
    terminal.run("printf '%s\\n' 'set -o history' 'echo a!b' >script; export SHELLOPTS");
    assert_eq!(terminal.run("(exec -a bash \"$SUBJECT\" script); set +o history; . ./script"), "a!b\na!b\n");
}

#[test]
fn a_script_must_ask_for_it() {
    let script = "set -H\necho a!b\nset -o history\n: one\necho !$ 2>/dev/null\nhistory -p '!1:0' '!!:1' || echo failed\n";
    let mut terminal = Setup::new().file("script", script).start();
    assert_eq!(terminal.run("(exec -a bash \"$SUBJECT\" script 2>/dev/null)"), "a!b\none\n:\none\n");
}

#[test]
fn sh_has_none() {
    let mut terminal = Setup::new().start();
    terminal.run(": one; set -H 2>/dev/null");
    assert_eq!(terminal.run("echo !!"), "!!\n");
}
