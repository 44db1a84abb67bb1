//! What a terminal must give on every processor. The requests and the layout of the settings differ among them.

use crate::pty::{LEFT, Setup, UP, start};

#[test]
fn a_terminal_brings_a_prompt_and_is_told_from_a_file() {
    let mut terminal = start();
    assert_eq!(terminal.run("[ -t 0 ]; echo $?; [ -t 0 ] </dev/null; echo $?"), "0\n1\n");
}

#[test]
fn a_password_is_not_echoed() {
    let script = "read -s -p 'secret: ' word; echo ${#word}; read -p 'name: ' word";
    let mut terminal = Setup::new().running(script).spawn();
    terminal.shows("secret: ‸").press("hunter2\r").mentions("7\nname: ‸");
    terminal.press("root").shows("name: root‸");
    assert_eq!(terminal.count(b"hunter2"), 0);
    assert_eq!(terminal.modes(), terminal.first_modes);
}

#[test]
fn a_line_is_edited_recalled_and_completed() {
    let mut terminal = Setup::new().file("kernel", "").start();
    assert_eq!(terminal.run(&format!("echo ac{LEFT}b")), "abc\n");
    assert_eq!(terminal.run(&format!("{UP} ker\t")), "abc kernel\n");
    assert!(terminal.press("exit\r").end().success());
    assert_eq!(terminal.modes(), terminal.first_modes);
}

#[test]
fn a_job_gets_the_terminal_and_gives_it_back() {
    let mut terminal = start();
    terminal.press("/bin/sh -c 'echo running; exec cat'\r").shows("running\n‸");
    assert!(!terminal.is_shell_in_foreground());
    terminal.press("\x1a").mentions("Stopped").shows("$ ‸");
    assert!(terminal.is_shell_in_foreground());
}
