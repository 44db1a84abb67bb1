//! A terminal that is not the controlling one. The boot test has the kernel's own console.

use crate::pty::{Setup, Terminal};

#[test]
fn without_a_controlling_terminal_it_says_so_once_and_carries_on() {
    let mut terminal = Setup::new().without_control().start();
    assert_eq!(terminal.text().matches("job control").count(), 1, "{}", terminal.text());
    assert_eq!(terminal.run("env echo one | cat"), "one\n");
    terminal.press("echo never").cancel();
    assert_eq!(terminal.run("echo tw\x7f\x7ftwo"), "two\n");
}

#[track_caller]
fn interrupt_a_command(terminal: &mut Terminal) {
    terminal.wipe().press("sh -c 'echo running; exec cat'\r").shows("running\n‸").press("\x03").shows("$ ‸");
    assert_eq!(terminal.run("echo $?"), "130\n");
}

#[test]
fn the_monitor_option_takes_a_free_terminal() {
    let mut terminal = Setup::new().without_control().configure(|command| command.arg("-m")).start();
    assert_eq!(terminal.text(), "$ ‸");
    interrupt_a_command(&mut terminal);

    let mut terminal = Setup::new().without_control().start();
    assert_eq!(terminal.run("set -m"), "");
    interrupt_a_command(&mut terminal);
    terminal.run("exec ./missing");
    interrupt_a_command(&mut terminal);
}

#[test]
fn a_terminal_that_was_taken_is_given_up_without_a_hang_up() {
    let script = "$SUBJECT -m; echo first $?; exec $SUBJECT -m";
    let mut terminal = Setup::new().without_control().running(script).start();
    interrupt_a_command(&mut terminal);
    terminal.press("exit 3\r").shows("first 3\n$ ‸");
    interrupt_a_command(&mut terminal);
    terminal.run("trap 'echo hung up' HUP");
    terminal.press("exec sh -c '$SUBJECT -m; exit 5'\r").shows("$ exec sh -c '$SUBJECT -m; exit 5'\n$ ‸");
    interrupt_a_command(&mut terminal);
    assert_eq!(terminal.press("exit\r").end().code(), Some(5));
    assert_eq!(terminal.count(b"hung up\r"), 0);
}

#[test]
fn a_terminal_of_another_session_is_not_taken() {
    let mut terminal = Setup::new().start();
    terminal.press("setsid -w $SUBJECT -m\r").mentions("job control is off").shows("$ ‸");
    terminal.run("exit");
    interrupt_a_command(&mut terminal);
}

#[test]
#[cfg(feature = "check")]
fn the_checker_is_short_on_a_terminal() {
    // The static build under test may lack the checker.
    let checker = crate::support::Bed::with_binary(&crate::support::cargo_binary());
    let mut terminal = Setup::new().env("CHECKER", checker.applet("brackish")).file("a.sh", ":\n").start();
    assert_eq!(terminal.run("$CHECKER --check a.sh"), "profile: tiny\nmake dist PROFILES=tiny\n");
}
