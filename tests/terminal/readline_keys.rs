//! The keys that come with bash's prompt, and turning the editor off. bash 5.2 gives the same lines, but forgets no step.

#![cfg(feature = "bash")]

use crate::pty::{Setup, Terminal};

/// A shell under the name bash, with `: old` in its history.
fn bash(setup: Setup, options: &str) -> Terminal {
    let script = format!("exec -a bash \"$SUBJECT\" -norc {options}");
    let mut terminal = setup.env("HISTFILE", "history").running(&script).start();
    terminal.run(": old");
    terminal
}

fn check(cases: &[(&str, &str)]) {
    bash(Setup::new(), "").check_lines(cases);
}

#[test]
fn typing_is_undone_in_runs() {
    check(&[
        ("\x1f", "‸"),
        ("abc\x1f", "‸"),
        ("abc\x18\x15", "‸"),
        ("abcdefghijklmnopqrstuvwxyz\x1f", "abcdefghijklmnopqrst‸"),
        ("ab\x02\x06cd\x1f", "‸"),
        ("abc\x02X\x1f", "ab‸c"),
        ("aéb\x1f", "a‸"),
        ("ab\x7f\x1fc\x1f", "‸"),
        ("a\x1b[200~a paste of more than twenty bytes\x1b[201~\x1f", "a‸"),
    ]);
}

#[test]
fn every_other_key_is_one_step() {
    check(&[
        ("abc\x7f\x7f\x1f", "ab‸"),
        ("abc\x7fd\x1f\x1f", "abc‸"),
        ("abc\x01\x04\x1f", "a‸bc"),
        ("one two\x17\x17\x1f", "one ‸"),
        ("one two\x01\x0b\x1f", "one two‸"),
        ("one two\x17\x19\x1f", "one ‸"),
        ("abc\x02\x14\x1f", "ab‸c"),
        ("one two\x01\x1bu\x1f", "one‸ two"),
        ("a \x1b.\x1f", "a ‸"),
    ]);
}

#[test]
fn undo_stays_within_one_line_of_the_history() {
    check(&[("x\x10y\x1f\x1f", ": old‸"), ("x\x10\x0e\x1f", "‸")]);
}

#[test]
fn the_oldest_steps_are_forgotten() {
    // Each round cuts 1,000 bytes and brings them back. To undo it all would leave the line empty.
    let (word, rounds, undoing) = ("x".repeat(1000), "\x17\x19".repeat(400), "\x1f".repeat(900));
    check(&[(&format!("kept {word}{rounds}{undoing}\x01\x1bf\x0b"), "kept‸")]);
}

#[test]
fn the_case_of_a_word_is_changed() {
    check(&[
        ("one two\x01\x1bu\x1bc", "ONE Two‸"),
        ("ÉCOLE X\x01\x1bl", "école‸ X"),
        ("fOO-bAR éa 1ab\x01\x1bc\x1bc\x1bc\x1bc", "Foo-Bar Éa 1ab‸"),
        ("abcd\x02\x02\x1bc", "abCd‸"),
        ("ab\x1bu", "ab‸"),
    ]);
}

#[test]
fn ctrl_x_drops_a_key_that_it_has_no_use_for() {
    check(&[("ab\x18zc", "abc‸")]);
    bash(Setup::new(), "").press("ab\x18").cancel();
}

#[test]
fn a_line_is_put_aside_as_a_comment() {
    let mut terminal = bash(Setup::new(), "");
    terminal.press("echo ran\x1b#").shows("$ #echo ran\n$ ‸").wipe();
    terminal.check_lines(&[("\x10", "#echo ran‸")]);
}

#[test]
fn a_line_goes_through_the_text_editor() {
    let setup = Setup::new().file_with_mode("renew", "sed -i s/old/new/ \"$1\"", 0o755);
    let mut terminal = bash(setup.env("VISUAL", "./renew").env("TMPDIR", "."), "");
    terminal.press("echo old\x18\x05").shows("$ echo old\necho new\nnew\n$ ‸");
}

#[test]
fn the_editor_can_be_turned_off() {
    let in_emacs = Setup::new().env("TERM", "dumb").env("INSIDE_EMACS", "29,comint");
    for (setup, options) in [(Setup::new(), "-noediting"), (in_emacs, "")] {
        let mut terminal = setup.running(&format!("exec -a bash \"$SUBJECT\" -norc {options}")).start();
        terminal.press("printf %s a\x02b | wc -c\r").mentions("\n3\n$ ‸");
        terminal.press("set -o emacs; echo on\r").mentions("\non\n$ ‸").wipe();
        terminal.check_lines(&[("a\x02b", "b‸a")]);
    }
}

#[test]
fn a_key_runs_the_command_that_is_bound_to_it() {
    let mut terminal = bash(Setup::new(), "");
    terminal.run(r#"bind -x '"\e_":"echo $READLINE_POINT:$READLINE_LINE; false"'"#);
    terminal.press("echo é $? ${READLINE_LINE-}\x01\x1bf\x1bf\x1b_");
    terminal.shows("6:echo é $? ${READLINE_LINE-}\n$ echo é‸ $? ${READLINE_LINE-}");
    terminal.press("\r").mentions("\né 0\n$ ‸");
}

#[test]
fn a_bound_command_changes_the_line() {
    let mut terminal = bash(Setup::new(), "");
    terminal.run(r#"wrap() { READLINE_LINE="é($READLINE_LINE)" READLINE_POINT=$1; }"#);
    terminal.run(r#"bind -x '"\C-xw": wrap 2' -x '"\M-w": wrap 99' -x '"\C-t": wrap 0' -x '"\C-b": wrap 0'"#);
    terminal.run(r#"bind -r '\C-t'; bind '"\C-b": backward-char'; bind -m vi-command -x '"a": wrap 0'"#);
    assert_eq!(terminal.run("bind -X"), "\"\\C-xw\": \"wrap 2\"\n\"\\M-w\": \"wrap 99\"\n");
    terminal.wipe().check_lines(&[
        ("a\x18w", "é(‸a)"),
        ("a\x1bw", "é(a)‸"),
        ("a\x1bw\x18\x15", "a‸"),
        ("ab\x14\x02", "b‸a"),
        ("ab\x1b[D", "a‸b"),
    ]);
    assert!(terminal.run("bind -x word; echo $?").ends_with("command\n1\n"));
}

#[test]
fn a_bound_command_runs_while_standard_error_is_elsewhere() {
    let mut terminal = bash(Setup::new(), "");
    terminal.press("bind -x '\"\\C-t\": echo ran $((6 * 7))'; exec 2>/dev/null; echo hidden $((2 + 3))\r");
    terminal.mentions("hidden 5");
    terminal.press("\x14").mentions("ran 42");
}

#[test]
fn compgen_at_the_prompt_takes_the_quotes_off_a_path() {
    let mut terminal = bash(Setup::new(), "");
    assert_eq!(terminal.run(r#": >'a b'; compgen -f "'a '""#), "a b\n");
}

#[test]
fn a_bound_command_may_end_the_shell() {
    let mut terminal = bash(Setup::new(), "");
    terminal.run(r#"bind -x '"\C-t": exit 3'"#);
    assert_eq!(terminal.press("\x14").end().code(), Some(3));
}
