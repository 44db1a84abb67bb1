//! Keys and signals that must get through to a command that is blocked.

use crate::pty::{Setup, start};
use std::fs;
use std::os::unix::process::CommandExt;

#[test]
fn ctrl_z_stops_a_command_that_waits_to_open_a_fifo() {
    let mut terminal = start();
    terminal.run("mkfifo fifo");
    terminal.press("cat <fifo\r").until("a foreground job", |terminal| !terminal.is_shell_in_foreground());
    let job = terminal.foreground();
    terminal.await_sleep(job);
    terminal.press("\x1a").mentions("Stopped").shows("$ ‸");
    assert!(terminal.run("echo through >fifo & fg %cat").contains("through\n"));
}

#[test]
fn ctrl_c_cuts_a_blocked_write_of_a_builtin_short() {
    let mut terminal = start();
    terminal.run("mkfifo fifo; exec 3<>fifo");
    terminal.press("echo writing; printf %2000000s x >&3; echo never\r").shows("writing\n‸");
    let shell = terminal.pid();
    terminal.await_sleep(shell);
    terminal.press("\x03").shows("$ ‸");
    assert!(!terminal.text().contains("\nnever"));
    assert_eq!(terminal.run("echo $?"), "130\n");
}

#[test]
fn jobs_can_be_stopped_by_the_terminal_though_the_shell_began_with_that_ignored() {
    let ignore = || {
        for signal in [libc::SIGTTIN, libc::SIGTTOU] {
            // SAFETY: ignoring a signal is async-signal-safe.
            unsafe { libc::signal(signal, libc::SIG_IGN) };
        }
        Ok(())
    };
    // SAFETY: the closure makes only those calls.
    let mut terminal = Setup::new().configure(|command| unsafe { command.pre_exec(ignore) }).start();
    terminal.run("cat & stty sane &");
    terminal.until("two stopped jobs", |terminal| {
        terminal.run("jobs >listed");
        fs::read_to_string(terminal.home.join("listed")).unwrap().matches("Stopped").count() == 2
    });
}

#[test]
fn ctrl_c_in_a_silent_read_brings_the_echo_back() {
    let at_prompt = "read -s -p secret: word\r";
    let in_script = "$SUBJECT -c 'read -s -p secret: word'\r";
    for command in [at_prompt, in_script] {
        let mut terminal = start();
        terminal.press(command).shows("secret:‸");
        terminal.until("no echo", |terminal| terminal.modes().2 & libc::ECHO == 0);
        terminal.press("\x03").shows("$ ‸").press("echo reading; read line\r").shows("reading\n‸");
        assert_eq!(terminal.modes(), terminal.first_modes);
    }
    // Here no interactive shell could mend the modes.
    let mut terminal = Setup::new().running("read -s -p secret: word").spawn();
    terminal
        .shows("secret:‸")
        .until("no echo", |terminal| terminal.modes().2 & libc::ECHO == 0)
        .press("\x03")
        .end();
    assert_eq!(terminal.modes(), terminal.first_modes);
}
