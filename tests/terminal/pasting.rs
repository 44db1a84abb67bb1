//! Pasted text, with the terminal's brackets and without.

use crate::pty::{Setup, start};
use std::fs;

fn bracketed(text: &str) -> String {
    format!("\x1b[200~{text}\x1b[201~")
}

#[test]
fn a_paste_is_text_and_waits_for_enter() {
    let mut terminal = start();
    terminal.press(bracketed("echo 'a\tb' >out\rech\t\x01\x1b[Dx\0\x1b[20\x1b")).press("!");
    terminal.shows("$ echo 'a^Ib' >out\nech^I^Ax!‸");
    assert!(!terminal.home.join("out").exists());
    terminal.press("\x17\x17echo two\r").shows("two\n$ ‸");
    assert_eq!(fs::read(terminal.home.join("out")).unwrap(), b"a\tb\n");
}

#[test]
fn brackets_are_asked_for_only_while_a_line_is_edited() {
    let mut terminal = start();
    assert!(terminal.screen().bracketed_paste());
    terminal.press("echo reading; read line\r").shows("reading\n‸");
    assert!(!terminal.screen().bracketed_paste());
    terminal.press("\r").shows("$ ‸").signal(libc::SIGHUP).end();
    terminal.until("no brackets", |terminal| !terminal.screen().bracketed_paste());
}

#[test]
fn ctrl_c_drops_the_rest_of_a_paste() {
    let mut terminal = start();
    terminal.press(bracketed("echo reading; read line\n: >late\n")).press("\r").shows("reading\n‸");
    terminal.press("\x03").shows("$ ‸");
    assert_eq!(terminal.run("echo *"), "*\n");
}

#[test]
fn a_command_that_a_paste_leaves_open_is_prompted_for() {
    let mut terminal = start();
    terminal.press(bracketed("echo one\nif true")).press("\r").shows("one\n> ‸");
    terminal.press("then echo two; fi\r").shows("two\n$ ‸");
}

#[test]
fn ctrl_c_ends_a_paste_that_has_lost_its_closing_bracket() {
    let mut terminal = start();
    terminal.press("\x1b[200~echo lost").shows("$ echo lost‸").cancel();
    assert_eq!(terminal.run("echo back"), "back\n");
}

#[test]
fn a_paste_is_not_taken_for_vi_commands() {
    let mut terminal = start();
    terminal.run("set -o vi");
    terminal.press(format!("ab\x1b{}", bracketed("dd\x1bx"))).shows("$ addx‸b");
}

#[test]
fn tabs_in_a_paste_without_brackets_are_kept() {
    for term in ["xterm", "dumb"] {
        let mut terminal = Setup::new().env("TERM", term).file("only", "").start();
        terminal.press("cat <<E >out\r\tech\t\ton\t\rE\rprintf\t'%s\t\t|' \t1\t2 >>out\recho $((6 * 7))\r");
        terminal.mentions("42\n");
        assert_eq!(fs::read_to_string(terminal.home.join("out")).unwrap(), "\tech\t\ton\t\n1\t\t|2\t\t|");
    }
}

#[test]
fn a_typed_tab_indents_a_further_line_and_completes_after_text() {
    let mut terminal = start();
    terminal.press("{\r").shows("> ‸").press("\t").shows("> ^I‸").press("unal\t").shows("> ^Iunalias ‸");
}

#[test]
fn only_a_terminal_that_is_known_to_have_brackets_is_asked_for_them() {
    for (term, is_asked) in
        [("tmux-256color", true), ("vt100", false), ("vt220", false), ("linux", false), ("", false)]
    {
        let mut terminal = Setup::new().env("TERM", term).start();
        terminal.run(":");
        assert_eq!(terminal.screen().bracketed_paste(), is_asked, "{term}");
    }
    let mut terminal = start();
    terminal.run("set +o bracketed_paste");
    assert!(!terminal.screen().bracketed_paste());
}
