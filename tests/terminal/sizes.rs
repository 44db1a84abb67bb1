//! A terminal that reports no size, or changes it.

use crate::pty::{Setup, Terminal, WHERE_IS_THE_CURSOR, start};

#[test]
fn a_terminal_without_a_size_is_taken_to_have_80_columns() {
    for real_width in [80, 132] {
        let mut terminal = Setup::new().columns(real_width).without_size().start();
        let row = "x".repeat(77);
        terminal.press(format!("{row}abc")).shows(&format!("$ {row}a\nbc‸"));
        terminal.press("\x01>").shows(&format!("$ >‸{row}\nabc"));
    }
}

#[test]
fn columns_stands_in_for_a_missing_size() {
    let mut terminal = Setup::new().without_size().env("COLUMNS", "8").start();
    terminal.press("abcdefgh").shows("$ abcdef\ngh‸");
}

#[test]
fn a_resized_window_is_followed_within_the_line() {
    let mut terminal = start();
    terminal.press("abc").shows("$ abc‸").resize(10);
    terminal.press("defghijk\x01").shows("$ ‸abcdefgh\nijk");
}

/// Bracketed paste is turned off whenever the editor gives the terminal its usual modes.
#[test]
fn a_resize_keeps_the_terminal_in_the_editors_modes() {
    let mut terminal = start();
    terminal.press("abc").shows("$ abc‸").resize(10);
    terminal.press("defghijk\x01").shows("$ ‸abcdefgh\nijk");
    assert_eq!(terminal.count(b"\x1b[?2004l"), 0);
}

#[test]
fn a_terminal_without_a_size_is_asked_for_it() {
    let mut terminal = Setup::new().columns(20).without_size().spawn();
    terminal.answer_questions().shows("$ ‸");
    terminal.press("echo a line that wraps\x01").shows("$ ‸echo a line that w\nraps").cancel();
    assert_eq!(terminal.run("stty size"), "100 20\n");
    assert_eq!(terminal.count(WHERE_IS_THE_CURSOR), 1);
}

#[test]
fn a_silent_terminal_is_asked_once_and_may_answer_late() {
    let mut terminal = Setup::new().without_size().start();
    terminal.press("stty \x1b[1;5R\x1b[24;99Rsize\r").shows("$ stty size\n24 99\n$ ‸");
    terminal.run("stty cols 0");
    assert_eq!(terminal.run("echo on"), "on\n");
    assert_eq!(terminal.count(WHERE_IS_THE_CURSOR), 1);
}

#[test]
fn nobody_is_asked_who_need_not_be_or_cannot_answer() {
    let sizeless = || Setup::new().without_size();
    for setup in [Setup::new(), sizeless().env("COLUMNS", "50"), sizeless().env("TERM", "dumb")] {
        assert_eq!(setup.start().count(WHERE_IS_THE_CURSOR), 0);
    }
}

/// Has output above a line of 36 cells.
fn with_long_line(columns: u16) -> Terminal {
    let mut terminal = Setup::new().columns(columns).start();
    terminal.press("echo 1\r").shows("1\n$ ‸").press("abcdefghijklmnopqrstuvwxyz01234567");
    terminal.until("the line", |terminal| terminal.text().ends_with("7‸"));
    terminal
}

const RESIZINGS: [(u16, u16, &str); 4] = [
    (11, 26, "$ abcdefghijklmnopqrstuvwx\nyz01234567‸"),
    (26, 11, "$ abcdefghi\njklmnopqrst\nuvwxyz01234\n567‸"),
    (11, 50, "$ abcdefghijklmnopqrstuvwxyz01234567‸"),
    (50, 26, "$ abcdefghijklmnopqrstuvwx\nyz01234567‸"),
];

/// The key after the resizing shows that the editor knows where its cursor is.
#[track_caller]
fn check_whole_screen(terminal: &mut Terminal, line: &str) {
    let wanted = format!("$ echo 1\n1\n{line}");
    terminal.until(&wanted, |terminal| terminal.count(b"\r\x1b[J") == 1 && terminal.text() == wanted);
    let wanted = wanted.replace('‸', "").replace("$ a", "$ ‸a");
    terminal.press("\x01").until(&wanted, |terminal| terminal.text() == wanted);
}

#[test]
fn a_wrapped_line_is_redrawn_in_place_where_the_terminal_wraps_it_afresh() {
    for (old, new, line) in RESIZINGS {
        let mut terminal = with_long_line(old);
        terminal.answer_questions().resize_and_rewrap(new);
        check_whole_screen(&mut terminal, line);
    }
}

#[test]
fn a_wrapped_line_is_redrawn_in_place_where_the_terminal_keeps_its_rows() {
    for (old, new, line) in RESIZINGS {
        for answers in [false, true] {
            let mut terminal = with_long_line(old);
            if answers {
                terminal.answer_questions();
            }
            terminal.resize(new);
            check_whole_screen(&mut terminal, line);
        }
    }
}

#[test]
fn a_trap_on_resizing_still_runs() {
    let mut terminal = start();
    terminal.run("trap ': >resized' WINCH");
    terminal.resize(40);
    terminal.until("the trap", |terminal| terminal.home.join("resized").exists());
}
