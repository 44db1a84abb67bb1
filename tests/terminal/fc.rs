//! `fc`.

use crate::pty::{Setup, Terminal, UP, start};

/// Has the history `echo 1` to `echo 20`, and editors that turn `echo` into `echo new`, or fail.
fn furnished() -> Terminal {
    Setup::new()
        .file(".ash_history", (1..=20).map(|number| format!("echo {number}\n")).collect::<String>())
        .file_with_mode("renew", "sed -i 's/echo/& new/' \"$1\"", 0o755)
        .file_with_mode("refuse", "exit 3", 0o755)
        .env("FCEDIT", "./renew")
        .env("TMPDIR", ".")
        .start()
}

/// Each command gets a fresh history. The screen shows a tab as blanks.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (command, output) in cases {
        assert_eq!(furnished().run(command), *output, "{command}");
    }
}

#[test]
fn ranges_are_listed() {
    let last_16: String = (5..=20).map(|number| format!("{number:<8}echo {number}\n")).collect();
    check(&[
        ("fc -l", &last_16),
        ("fc -l 19 | tr '\\t' :", "19:echo 19\n20:echo 20\n"),
        ("fc -l -3 -2", "18      echo 18\n19      echo 19\n"),
        ("fc -ln +2 3", "        echo 2\n        echo 3\n"),
        ("fc -lr -- -2", "20      echo 20\n19      echo 19\n"),
        ("fc -l 3 2", "3       echo 3\n2       echo 2\n"),
        ("fc -l 'echo 1' 999", "19      echo 19\n20      echo 20\n"),
        ("fc -l -999 0", "1       echo 1\n"),
    ]);
    assert_eq!(start().run("fc -l; echo $?"), "0\n");
}

#[test]
fn each_line_of_a_listed_command_follows_a_tab() {
    let mut terminal = start();
    terminal.press("{\r:; }\rfc -l\r").shows("1       {\n        :; }\n$ ‸");
}

#[test]
fn a_command_is_run_again_with_a_substitution() {
    check(&[
        ("fc -s", "echo 20\n20\n"),
        ("fc -s 1=x 11", "echo x1\nx1\n"),
        ("fc -e - 'echo 1'", "echo 19\n19\n"),
        ("fc -s absent=x -2", "echo 19\n19\n"),
        ("fc -s 'echo=! :'; echo $?", "! : 20\n1\n"),
        ("fc -s 'echo =v='; echo $v", "v=20\n20\n"),
    ]);
}

#[test]
fn commands_are_edited_and_run() {
    check(&[
        ("fc; echo *", "echo new 20\nnew 20\nrefuse renew\n"),
        ("fc -r 1 2", "echo new 2\necho new 1\nnew 2\nnew 1\n"),
        ("fc -e true 7", "echo 7\n7\n"),
        ("fc -e ./refuse; echo $? *", "3 refuse renew\n"),
    ]);
}

#[test]
fn what_is_run_takes_the_place_of_fc_in_the_history() {
    let mut terminal = furnished();
    terminal.run("fc 3");
    assert_eq!(terminal.run("fc -l -2"), "20      echo 20\n21      echo new 3\n");
    terminal.press(UP).press(UP).shows("$ echo new 3‸");
}

#[test]
fn mistakes_are_named_and_run_nothing() {
    for (command, message) in [
        ("fc -s 21", "fc: 21: not in the history\n1\n"),
        ("fc -s -21", "fc: -21: not in the history\n1\n"),
        ("fc -l cat", "fc: cat: not in the history\n1\n"),
        ("fc -x", "fc: -x: invalid option\n2\n"),
        ("fc -e", "fc: -e: needs an argument\n2\n"),
        ("fc 1 2 3", "fc: too many operands\n2\n"),
        ("TMPDIR=missing fc", ": No such file or directory\n2\n"),
    ] {
        let output = furnished().run(&format!("{command}; echo $?"));
        assert!(output.ends_with(message) && output.lines().count() == 2, "{command}: {output}");
    }
    assert!(start().run("fc -s").ends_with("fc: -1: not in the history\n"));
    let output = Setup::new().file(".ash_history", ":\nfc -s f\n").start().run("fc -s");
    assert!(output.starts_with("fc -s f\n") && output.ends_with("fc: cannot run itself\n"), "{output}");
}
