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

#[test]
fn tmout_ends_an_idle_shell_whatever_it_is_in_the_middle_of() {
    let stopped_job = "sh -c 'kill -STOP $$'; set -o ignoreeof";
    for (before, typed) in
        [(":", ""), (":", ": >half"), (":", "{ : >half\r"), (stopped_job, ""), ("set -o vi", "a\x1bd")]
    {
        let mut terminal = start();
        terminal.run(&format!("trap ': >ended' EXIT; {before}"));
        terminal.press(format!("TMOUT=1\r{typed}")).mentions("timed out waiting for input").end();
        assert!(terminal.home.join("ended").exists() && !terminal.home.join("half").exists());
        assert_eq!(terminal.modes(), terminal.first_modes);
    }
}

#[test]
fn tmout_holds_without_the_editor_and_under_a_stream_of_signals() {
    for before in ["stty -echo", ":"] {
        let mut terminal = start();
        terminal
            .press(format!("trap : USR1; {before}; (while kill -USR1 $$; do sleep 0.1; done) & TMOUT=1\r"));
        terminal.mentions("timed out waiting for input").end();
    }
}

#[test]
fn tmout_spares_a_running_command_and_takes_only_a_positive_number() {
    let mut terminal = start();
    assert_eq!(terminal.run("TMOUT=1; sleep 2; TMOUT=0; echo slept"), "slept\n");
    for value in ["", "-1", "soon", "99999999999999999999"] {
        assert_eq!(terminal.run(&format!("TMOUT={value}; echo on")), "on\n");
    }
    assert_eq!(terminal.run("echo alive"), "alive\n");
}
