//! The end of the input, and a terminal that goes away.

use crate::pty::{Setup, start};

#[test]
fn ignoreeof_keeps_ctrl_d_from_ending_the_shell() {
    let mut terminal = start();
    terminal.run("set -o ignoreeof");
    terminal.press("\x04").shows("$\nUse \"exit\" to leave the shell.\n$ ‸");
    assert_eq!(terminal.run("echo alive"), "alive\n");
}

#[test]
fn ctrl_d_inside_a_command_is_only_an_error() {
    let mut terminal = start();
    terminal.press("if true; then\r").shows("> ‸").press("\x04").mentions("syntax error").shows("$ ‸");
    assert_eq!(terminal.run("echo alive"), "alive\n");
}

#[test]
fn ctrl_d_ends_a_here_document_and_not_the_shell() {
    let mut terminal = start();
    terminal.press("cat <<END\rtext\r").shows("> text\n> ‸").press("\x04").shows("text\n$ ‸");
    assert_eq!(terminal.run("echo alive"), "alive\n");
}

#[test]
fn a_lost_terminal_ends_the_shell_whatever_it_ignores() {
    for setup in [Setup::new(), Setup::new().without_control()] {
        let mut terminal = setup.start();
        terminal.run("set -o ignoreeof; trap '' HUP; trap ': >ended' EXIT");
        terminal.press(": >half").shows("$ : >half‸").hang_up().end();
        assert!(terminal.home.join("ended").exists());
        assert!(!terminal.home.join("half").exists(), "an unfinished line was run");
    }
}
