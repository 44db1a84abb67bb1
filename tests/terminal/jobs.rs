//! Job control, Ctrl-C, and a shell that outlives its errors.

use crate::pty::{Setup, Terminal, start};

/// Enters a command that leaves `cat` in the foreground, and proves that it reads the terminal.
#[track_caller]
fn talk_to_cat(terminal: &mut Terminal, command: &str) {
    terminal.wipe().press(command).press("\r");
    terminal.until("a foreground job", |terminal| !terminal.is_shell_in_foreground());
    terminal.press("ping\r").until("an answer", |terminal| terminal.text().matches("ping\n").count() == 2);
}

/// Presses a key that must bring back the prompt, and returns the screen.
#[track_caller]
fn regain_prompt(terminal: &mut Terminal, key: &str) -> String {
    terminal.press(key).shows("$ ‸");
    assert!(terminal.is_shell_in_foreground());
    terminal.text()
}

/// The listing of `jobs`, with single blanks.
#[track_caller]
fn jobs(terminal: &mut Terminal) -> Vec<String> {
    terminal.run("jobs").lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// Enters empty lines until one of them brings a notice.
#[track_caller]
fn await_notice(terminal: &mut Terminal, notice: &str) {
    terminal.until(notice, |terminal| terminal.text().contains(notice) || terminal.run("").contains(notice));
}

#[test]
fn ctrl_z_stops_a_command_and_fg_resumes_it() {
    let mut terminal = start();
    talk_to_cat(&mut terminal, "cat");
    assert!(regain_prompt(&mut terminal, "\x1a").contains("Stopped"));
    assert_eq!(terminal.run("echo $?"), format!("{}\n", 128 + libc::SIGTSTP));
    let listing = jobs(&mut terminal);
    assert!(matches!(&listing[..], [job] if job.starts_with("[1]") && job.ends_with(" cat")), "{listing:?}");
    talk_to_cat(&mut terminal, "fg");
    regain_prompt(&mut terminal, "\x04");
    assert_eq!(terminal.run("echo $?; jobs"), "0\n");
}

#[test]
fn a_pipeline_stops_and_resumes_as_one_job() {
    let mut terminal = start();
    talk_to_cat(&mut terminal, "cat | cat | cat");
    regain_prompt(&mut terminal, "\x1a");
    assert_eq!(jobs(&mut terminal).len(), 1);
    talk_to_cat(&mut terminal, "fg");
    regain_prompt(&mut terminal, "\x03");
    assert_eq!(terminal.run("echo $?; jobs"), "130\n");
}

#[test]
fn ctrl_z_does_not_stop_a_substitution() {
    let mut terminal = start();
    terminal.press("echo \"<$(echo reading >&2; head -n 1)>\"\r").shows("reading\n‸");
    terminal.press("\x1a").mentions("^Z").press("word\r").shows("<word>\n$ ‸");
}

#[test]
fn bg_lets_a_stopped_job_run_to_its_end() {
    let mut terminal = start();
    terminal.run("mkfifo gate");
    terminal.press("(echo waiting; read word <gate; echo $word >result)\r").shows("waiting\n‸");
    regain_prompt(&mut terminal, "\x1a");
    assert!(terminal.run("bg").starts_with("[1]"));
    assert!(jobs(&mut terminal)[0].contains("Running"));
    assert!(terminal.run("echo through >gate; wait; cat result").contains("through\n"));
}

#[test]
fn jobs_are_named_by_number_recency_and_text() {
    let mut terminal = start();
    for command in ["cat -", "cat -u", "env cat"] {
        talk_to_cat(&mut terminal, command);
        regain_prompt(&mut terminal, "\x1a");
    }
    for (name, command) in
        [("%-", "cat -u"), ("%1", "cat -"), ("%%", "cat -"), ("%env", "env cat"), ("%?-u", "cat -u")]
    {
        talk_to_cat(&mut terminal, &format!("fg {name}"));
        assert_eq!(terminal.text().lines().nth(1), Some(command), "fg {name}");
        regain_prompt(&mut terminal, "\x1a");
    }
    assert!(terminal.run("fg %9").contains("%9"));
}

#[test]
fn the_end_of_a_background_job_is_reported_once() {
    let mut terminal = start();
    terminal.run("(exit 0) &");
    await_notice(&mut terminal, "Done");
    assert_eq!(terminal.run("jobs"), "");
    terminal.run("sleep 1000 &");
    terminal.run("kill %1");
    await_notice(&mut terminal, "Terminated");
}

#[test]
fn a_background_job_that_reads_the_terminal_is_stopped() {
    let mut terminal = start();
    terminal.run("cat &");
    await_notice(&mut terminal, "Stopped");
    talk_to_cat(&mut terminal, "fg");
}

#[test]
fn kill_ends_a_stopped_job() {
    let mut terminal = start();
    talk_to_cat(&mut terminal, "cat");
    regain_prompt(&mut terminal, "\x1a");
    terminal.run("kill %1");
    await_notice(&mut terminal, "Terminated");
}

#[test]
fn a_job_continued_by_a_signal_is_running_again() {
    let mut terminal = start();
    terminal.run("sleep 1000 & kill -STOP %1");
    await_notice(&mut terminal, "Stopped");
    terminal.run("kill -CONT %1");
    terminal.until("a running job", |terminal| jobs(terminal)[0].contains("Running"));
}

#[test]
fn a_shell_started_in_the_background_waits_for_the_terminal() {
    let mut terminal = start();
    terminal.run("PS1='inner ' $SH &");
    await_notice(&mut terminal, "Stopped");
    terminal.press("fg\r").shows("inner ‸").press("exit\r").shows("$ ‸");
}

#[test]
fn job_control_can_be_turned_off_and_on() {
    let mut terminal = start();
    terminal.run("set +m");
    terminal.press("$SH -c 'echo busy; exec sleep 1000'\r").shows("busy\n‸");
    assert!(terminal.is_shell_in_foreground());
    regain_prompt(&mut terminal, "\x03");
    terminal.run("set -m");
    talk_to_cat(&mut terminal, "cat");
}

#[test]
fn job_control_outlives_a_failed_exec_and_a_new_shell() {
    for command in ["exec ./missing", "exec $SH"] {
        let mut terminal = start();
        terminal.run(command);
        talk_to_cat(&mut terminal, "cat");
        assert!(regain_prompt(&mut terminal, "\x1a").contains("Stopped"));
    }
}

#[test]
fn ctrl_c_in_a_silent_read_restores_the_modes() {
    let mut terminal = start();
    terminal.press("read -s -n 9 -p 'secret: ' word\r").shows("secret: ‸");
    terminal.until("silence", |terminal| terminal.modes().2 & libc::ECHO == 0);
    terminal.press("\x03").shows("$ ‸").press("echo reading; read line\r").shows("reading\n‸");
    assert_eq!(terminal.modes(), terminal.first_modes);
}

#[test]
fn ctrl_c_gets_past_a_start_up_file_that_hangs() {
    let mut terminal = Setup::new().file("rc", "echo busy; while :; do :; done").env("ENV", "./rc").spawn();
    terminal.shows("busy\n‸").press("\x03").mentions("$ ‸").press("echo alive\r").shows("alive\n$ ‸");
}

#[test]
fn ctrl_c_spares_background_jobs() {
    let mut terminal = start();
    terminal.run("sleep 1000 &");
    talk_to_cat(&mut terminal, "cat");
    regain_prompt(&mut terminal, "\x03");
    assert!(jobs(&mut terminal)[0].contains("Running"));
}

#[test]
fn the_first_exit_only_warns_of_stopped_jobs() {
    let mut terminal = start();
    talk_to_cat(&mut terminal, "cat");
    regain_prompt(&mut terminal, "\x1a");
    assert!(terminal.run("exit 4").contains("stopped jobs"));
    assert_eq!(terminal.press("exit 5\r").end().code(), Some(5));
}

#[test]
fn a_job_that_is_stopped_or_killed_does_not_leave_its_modes_behind() {
    for key in ["\x1a", "\x03"] {
        let mut terminal = start();
        terminal.press("(stty -echo; echo hidden; cat)\r").shows("hidden\n‸").press(key).mentions("\n$ ‸");
        terminal.press("echo reading; read line\r").mentions("reading\n‸");
        assert_eq!(terminal.modes(), terminal.first_modes);
    }
}

#[test]
fn an_inner_shell_hands_the_terminal_back() {
    let mut terminal = start();
    terminal.press("PS1='inner ' $SH\r").shows("inner ‸");
    terminal.press("exit 6\r").shows("$ ‸");
    assert_eq!(terminal.run("echo $?"), "6\n");
    talk_to_cat(&mut terminal, "cat");
}

#[test]
fn ctrl_c_drops_the_line() {
    let mut terminal = start();
    terminal.press("echo never\x01\x03").shows("$ echo never^C\n$ ‸");
    assert_eq!(terminal.run("echo $?"), "130\n");
}

#[test]
fn ctrl_c_drops_an_unfinished_command() {
    let mut terminal = start();
    for opening in ["if true; then", "echo 'open", "cat <<END", "echo $(", "echo \\"] {
        terminal.press(opening).press("\r").shows("> ‸").press("\x03").shows("> ^C\n$ ‸");
        assert_eq!(terminal.run("echo fresh"), "fresh\n");
    }
}

#[test]
fn ctrl_c_stops_the_whole_command_line() {
    let mut terminal = start();
    for command in [
        "echo busy; while :; do :; done",
        "echo busy; read line",
        "f() { echo busy; until false; do eval :; done; }; f",
        "v=$(echo busy >&2; while :; do :; done)",
        "for i in 1 2; do $SH -c 'echo busy; exec sleep 1000'; done",
        "(echo busy; while :; do :; done)",
        "sleep 1000 & echo busy; wait",
    ] {
        terminal.wipe().press(format!("{command}; echo survived\r")).shows("busy\n‸");
        assert!(regain_prompt(&mut terminal, "\x03").ends_with("busy\n^C\n$ ‸"), "{}", terminal.text());
        assert_eq!(terminal.run("echo $?"), "130\n", "{command}");
    }
}

#[test]
fn ctrl_c_undoes_redirections_and_local_variables() {
    let mut terminal = start();
    terminal.run("v=outer; f() { local v=inner; echo busy >&2; while :; do :; done; }");
    terminal.press("f >/dev/null\r").shows("busy\n‸");
    regain_prompt(&mut terminal, "\x03");
    assert_eq!(terminal.run("echo $v"), "outer\n");
}

#[test]
fn a_trap_on_int_runs_instead() {
    let mut terminal = start();
    terminal.run("trap 'stop=yes' INT");
    terminal.press("echo busy; until [ $stop ]; do :; done; echo went on\r").shows("busy\n‸");
    terminal.press("\x03").mentions("went on\n$ ‸");
}

#[test]
fn signals_for_jobs_do_not_end_or_stop_the_shell() {
    let mut terminal = start();
    assert_eq!(
        terminal.run("for s in TERM QUIT TSTP TTIN TTOU; do kill -$s $$; done; echo alive"),
        "alive\n"
    );
    terminal.press("half").shows("$ half‸").signal(libc::SIGINT).shows("$ ‸");
    assert_eq!(terminal.run("echo alive"), "alive\n");
}

#[test]
fn errors_do_not_end_the_shell() {
    let mut terminal = start();
    for command in [
        "fi",
        "no-such-command",
        "echo ${unset?}",
        "echo $((1 / 0))",
        "readonly r=1; r=2",
        ". ./missing",
        ": <missing",
        "set -o no-such-option",
        "exec ./missing",
        "eval 'if'",
        "f() { f; }; f",
    ] {
        assert_ne!(terminal.run(command), "", "{command} gave no message");
        assert_ne!(terminal.run("echo $?"), "0\n", "{command}");
    }
}

#[test]
fn job_control_does_not_hide_a_lone_redirection() {
    assert_eq!(Setup::new().file("note", "text").start().run("echo $(<note)"), "text\n");
}
