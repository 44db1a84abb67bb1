//! Keys, and the terminal's modes.

use crate::pty::{LEFT, RIGHT, Setup, start};
use std::os::unix::process::ExitStatusExt;

#[test]
fn the_cursor_moves_by_character_and_stops_at_the_ends() {
    start().check_lines(&[
        ("abc\x02\x02", "a‸bc"),
        ("abc\x01\x06", "a‸bc"),
        ("abc\x01\x05", "abc‸"),
        ("ab\x02\x02\x02\x02", "‸ab"),
        ("ab\x06\x06", "ab‸"),
    ]);
}

#[test]
fn arrows_home_end_and_delete_work_in_every_common_encoding() {
    start().check_lines(&[
        ("abc\x1b[D\x1b[D\x1b[C", "ab‸c"),
        ("abc\x1bOD\x1bOD\x1bOC", "ab‸c"),
        ("abc\x1b[H", "‸abc"),
        ("abc\x1bOH", "‸abc"),
        ("abc\x1b[1~", "‸abc"),
        ("abc\x1b[7~", "‸abc"),
        ("abc\x01\x1b[F", "abc‸"),
        ("abc\x01\x1bOF", "abc‸"),
        ("abc\x01\x1b[4~", "abc‸"),
        ("abc\x01\x1b[8~", "abc‸"),
        ("abc\x01\x1b[3~", "‸bc"),
    ]);
}

#[test]
fn the_cursor_moves_by_word() {
    start().check_lines(&[
        ("ls /usr/lib  \x1bb", "ls /usr/‸lib"),
        ("ls /usr/lib\x01\x1bf\x1bf", "ls /usr‸/lib"),
        ("one two\x1b[1;5D", "one ‸two"),
        ("one two\x01\x1b[1;3C", "one‸ two"),
        ("one two\x1bOd", "one ‸two"),
        ("a größe\x1bb", "a ‸größe"),
    ]);
}

#[test]
fn characters_are_deleted_and_transposed() {
    start().check_lines(&[
        ("abc\x7f\x08", "a‸"),
        ("a\x7f\x7f", "‸"),
        ("abc\x01\x04", "‸bc"),
        ("abc\x04", "abc‸"),
        ("sl\x14", "ls‸"),
        ("abc\x02\x02\x14", "ba‸c"),
        ("aé\x14", "éa‸"),
        ("a\x14", "a‸"),
        ("\x14", "‸"),
    ]);
}

#[test]
fn killed_text_can_be_yanked() {
    start().check_lines(&[
        ("one two\x1bb\x0b", "one ‸"),
        ("one two\x1bb\x15", "‸two"),
        ("cat /etc/fstab \x17", "cat ‸"),
        ("cat /etc/fstab\x1b\x7f", "cat /etc/‸"),
        ("one two\x01\x1bd", "‸ two"),
        ("one two\x17\x01\x19\x19", "twotwo‸one"),
        ("a b c\x17\x17\x01\x19", "b c‸a"),
        ("a b c\x01\x1bd\x1bd\x05\x19", " ca b‸"),
        ("from an earlier line: \x19", "from an earlier line: a b‸"),
    ]);
}

#[test]
fn unknown_keys_insert_nothing() {
    start().check_lines(&[
        ("a\x1b[15~\x1b[24;2~\x1b[5~\x1bOP\x1b[[A\x1b[200~b", "ab‸"),
        ("a\x00\x1a\x1c\x1bzb", "ab‸"),
    ]);
}

#[test]
fn enter_and_ctrl_c_end_a_broken_sequence() {
    let mut terminal = start();
    assert_eq!(terminal.run("echo whole\x1b[1;"), "whole\n");
    terminal.press("echo dropped\x1b").cancel();
}

#[test]
fn the_whole_line_runs_wherever_the_cursor_is() {
    let mut terminal = start();
    assert_eq!(terminal.run(&format!("echo ad{LEFT}{LEFT}{RIGHT}bc")), "abcd\n");
    terminal.press("echo by line feed\n").shows("by line feed\n$ ‸");
}

#[test]
fn bytes_that_are_not_utf8_reach_the_command() {
    let mut terminal = start();
    terminal.press(b"echo \xe9\xff\x9bx >out\r").shows("$ echo ???x >out\n$ ‸");
    assert_eq!(std::fs::read(terminal.home.join("out")).unwrap(), b"\xe9\xff\x9bx\n");
}

#[test]
fn a_pasted_line_may_be_longer_than_the_kernels_limit() {
    let mut terminal = start();
    terminal.press(format!("v={}; echo ${{#v}}\r", "x".repeat(10_000))).shows("10000\n$ ‸");
}

#[test]
fn what_is_typed_ahead_is_left_for_the_command() {
    start().press("read word; echo \"<$word>\"\rahead\recho next\r").mentions("<ahead>").shows("next\n$ ‸");
}

#[test]
fn ctrl_d_on_an_empty_line_ends_the_shell_and_restores_the_modes() {
    let mut terminal = start();
    assert_ne!(terminal.modes(), terminal.first_modes);
    terminal.run("(exit 3)");
    assert_eq!(terminal.press("\x04").end().code(), Some(3));
    assert_eq!(terminal.modes(), terminal.first_modes);
}

#[test]
fn commands_get_the_usual_modes() {
    let mut terminal = start();
    terminal.press("echo reading; read line\r").shows("reading\n‸");
    assert_eq!(terminal.modes(), terminal.first_modes);
}

#[test]
fn a_change_made_with_stty_lasts() {
    let mut terminal = start();
    terminal.run("stty intr ^X");
    assert!(terminal.run("stty -a").contains("intr = ^X"));
}

#[test]
fn a_fatal_signal_at_the_prompt_restores_the_modes() {
    for signal in [libc::SIGHUP, libc::SIGUSR1, libc::SIGALRM] {
        let mut terminal = start();
        let status = terminal.press("half").shows("$ half‸").signal(signal).end();
        assert_eq!(status.signal(), Some(signal));
        assert_eq!(terminal.modes(), terminal.first_modes);
    }
}

#[test]
fn a_trap_that_exits_at_the_prompt_restores_the_modes() {
    let mut terminal = start();
    terminal.run("trap 'exit 7' HUP");
    assert_eq!(terminal.signal(libc::SIGHUP).end().code(), Some(7));
    assert_eq!(terminal.modes(), terminal.first_modes);
}

#[test]
fn a_trap_runs_at_the_prompt_and_the_line_is_kept() {
    let mut terminal = start();
    terminal.run("trap ': >trapped' USR1");
    terminal.press("echo ha").shows("$ echo ha‸").signal(libc::SIGUSR1);
    terminal.until("the trap", |terminal| terminal.home.join("trapped").exists());
    terminal.press("lf\r").shows("half\n$ ‸");
}

#[test]
fn the_editor_works_on_a_terminal_that_a_program_left_raw() {
    let mut terminal = start();
    terminal.press("stty raw -echo\r").shows("$ stty raw -echo\n$ ‸");
    terminal.press("stty sanX\x7fe; echo mended\r").shows("$ stty sane; echo mended\nmended\n$ ‸");
}

#[test]
fn nothing_typed_is_shown_while_echo_is_off() {
    let mut terminal = Setup::new().start();
    terminal.run("stty -echo");
    terminal.press("echo $((6 * 7))\r").shows("$ 42\n$ ‸");
}

#[test]
fn a_lone_escape_times_out() {
    let mut terminal = start();
    // Nothing is drawn while the editor waits for the rest of a key.
    terminal.press("one two\x1b").shows("$ one two‸");
    terminal.press("b").shows("$ one twob‸");
}

#[test]
fn ctrl_v_quotes_the_next_key() {
    start().check_lines(&[("a\x16\tb\x16\x03\x16\x1b\x16\0", "a^Ib^C^[‸")]);
}

#[test]
fn keys_that_are_set_with_stty_work() {
    let mut terminal = start();
    terminal.run("stty erase '#' kill @ intr ^X");
    terminal.press("junk@echo ab#c").shows("$ echo ac‸").press("\x18").shows("$ echo ac^C\n$ ‸");
}

#[test]
fn alt_period_brings_the_last_words_of_earlier_commands() {
    let history = "ls old\ncp x 'a b'\"'\"\\ c \ndd of=/dev/sda\n";
    Setup::new().file(".ash_history", history).start().check_lines(&[
        ("x \x1b.", "x of=/dev/sda‸"),
        ("x \x1b.\x1b.", "x 'a b'\"'\"\\ c‸"),
        ("x y\x02\x1b.\x1b_\x1b.\x1b.", "x old‸y"),
        ("\x1b. \x1b.", "of=/dev/sda of=/dev/sda‸"),
    ]);
    start().check_lines(&[("a\x1b.", "a‸")]);
}
