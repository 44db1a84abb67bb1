//! What must stay off the disk, and when bash's history does reach it.

use crate::pty::{Setup, Terminal};
use std::fs;

/// Types the lines, then leaves.
fn finish(mut terminal: Terminal, lines: &[&str]) -> Terminal {
    for line in lines {
        terminal.run(line);
    }
    assert!(terminal.press("exit 0\r").end().success());
    terminal
}

/// Whether any file in the home folder holds the text.
fn is_on_disk(terminal: &Terminal, text: &str) -> bool {
    let mut files = fs::read_dir(&terminal.home).unwrap();
    files.any(|file| fs::read_to_string(file.unwrap().path()).unwrap().contains(text))
}

#[test]
fn sh_stops_saving_when_it_is_told_to() {
    for setting in ["unset HISTFILE", "HISTSIZE=0"] {
        let terminal = finish(Setup::new().start(), &[": public", setting, "pw=hunter2"]);
        assert!(is_on_disk(&terminal, "public") && !is_on_disk(&terminal, "hunter2"), "{setting}");
    }
}

#[test]
fn sh_saves_again_once_a_file_is_named() {
    let terminal = finish(Setup::new().start(), &["unset HISTFILE", "HISTFILE=new", ": public"]);
    assert_eq!(fs::read_to_string(terminal.home.join("new")).unwrap(), ": public\nexit 0\n");
}

#[cfg(feature = "bash")]
mod bash {
    use super::*;
    use crate::pty::UP;
    use std::os::unix::fs::MetadataExt;
    use std::os::unix::process::ExitStatusExt;

    fn bash(setup: Setup) -> Terminal {
        setup.running("exec -a bash \"$SUBJECT\" --norc").start()
    }

    fn saved(terminal: &Terminal) -> String {
        fs::read_to_string(terminal.home.join(".bash_history")).unwrap()
    }

    #[test]
    fn a_line_is_saved_at_the_end_in_a_private_file() {
        let mut terminal = bash(Setup::new());
        terminal.run("pw=hunter2");
        assert!(!is_on_disk(&terminal, "hunter2"));
        let terminal = finish(terminal, &[]);
        assert_eq!(saved(&terminal), "pw=hunter2\nexit 0\n");
        assert_eq!(fs::metadata(terminal.home.join(".bash_history")).unwrap().mode() & 0o777, 0o600);
    }

    #[test]
    fn a_secret_reaches_no_file() {
        let sessions: [&[&str]; 9] = [
            &["unset HISTFILE", "pw=hunter2"],
            &["set +o history", "pw=hunter2"],
            &["set +o history", "pw=hunter2", "set -o history"],
            &["HISTSIZE=0", "pw=hunter2"],
            &["HISTIGNORE='pw=*'", "pw=hunter2"],
            &["HISTCONTROL=ignorespace", " pw=hunter2"],
            &["pw=hunter2", "history -d 1"],
            &["pw=hunter2", "history -c"],
            &["pw=hunter2", "history -a", "history -d 1", "history -w"],
        ];
        for lines in sessions {
            assert!(!is_on_disk(&finish(bash(Setup::new()), lines), "hunter2"), "{lines:?}");
        }
    }

    #[test]
    fn a_line_typed_unseen_reaches_no_file() {
        let mut terminal = bash(Setup::new());
        terminal.run("stty -echo");
        terminal.press("pw=hunter2; stty echo; echo $((6 * 7))\r").shows("$ 42\n$ ‸");
        let terminal = finish(terminal, &["history -w copy"]);
        assert!(!is_on_disk(&terminal, "hunter2"));
        assert_eq!(saved(&terminal), "stty -echo\nhistory -w copy\nexit 0\n");
    }

    #[test]
    fn lines_that_are_pasted_together_are_judged_singly() {
        let mut terminal = bash(Setup::new().env("HISTCONTROL", "ignorespace"));
        terminal.press("\x1b[200~: one\n pw=hunter2\necho $((6 * 7))\x1b[201~\r").shows("42\n$ ‸");
        assert_eq!(saved(&finish(terminal, &[])), ": one\necho $((6 * 7))\nexit 0\n");
    }

    #[test]
    fn a_hang_up_saves_the_history() {
        let mut terminal = bash(Setup::new());
        terminal.run(": idle");
        assert_eq!(terminal.signal(libc::SIGHUP).end().signal(), Some(libc::SIGHUP));
        assert_eq!(saved(&terminal), ": idle\n");

        for command in ["cat", "read x", "while :; do :; done"] {
            let (mut terminal, line) = (bash(Setup::new()), format!("echo $((6 * 7)); {command}"));
            terminal.press(&line).press("\r").shows("42\n‸").hang_up().end();
            assert_eq!(saved(&terminal), line + "\n");
        }
    }

    #[test]
    fn the_released_file_is_read_where_that_of_bash_is_missing() {
        let released = include_str!("history-0.1");
        let terminal = finish(bash(Setup::new().file(".ash_history", released)), &[": new"]);
        // One line reads as a time stamp, and none is written without `HISTTIMEFORMAT`.
        let commands = released.replace("#1700000000\n", "");
        assert_eq!(saved(&terminal), format!("{commands}: new\nexit 0\n"));
        assert_eq!(fs::read_to_string(terminal.home.join(".ash_history")).unwrap(), released);

        let old = || Setup::new().file(".ash_history", ": old\n");
        bash(old()).press(UP).shows("$ : old‸");
        assert_eq!(bash(old().file(".bash_history", "")).run("history"), "    1  history\n");
        assert_eq!(bash(old().env("HISTFILE", "other")).run("history"), "    1  history\n");
    }
}
