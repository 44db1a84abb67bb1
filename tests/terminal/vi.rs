//! vi mode.

use crate::pty::{Setup, Terminal};

fn setup() -> Setup {
    Setup::new().configure(|command| command.args(["-o", "vi"]))
}

/// Types `text`, Esc and `0`, then each set of commands, and compares the line.
#[track_caller]
fn check_in(terminal: &mut Terminal, text: &str, cases: &[(&str, &str)]) {
    for (keys, line) in cases {
        // Nothing is drawn until all the keys are read, since they come in one write.
        terminal.press(format!("{text}\x1b0{keys}")).shows(&format!("$ {line}")).cancel();
    }
}

#[track_caller]
fn check(text: &str, cases: &[(&str, &str)]) {
    check_in(&mut setup().start(), text, cases);
}

#[test]
fn the_option_switches_the_keys() {
    let mut terminal = Setup::new().start();
    terminal.run("set -o vi");
    assert_eq!(terminal.run("echo one two\x1bbD"), "one\n");
    terminal.press("abc\x1b").shows("$ ab‸c").press("\x1b[D\x7f").shows("$ ‸abc").cancel();
    terminal.run("set +o vi");
    assert_eq!(terminal.run("echo one two\x1bbD"), "one Dtwo\n");
}

#[test]
fn insert_mode_has_erase_kill_word_erase_quoting_and_end_of_file() {
    let mut terminal = setup().start();
    terminal.check_lines(&[("junk\x15ab\x7fc de\x17\x16\x1b", "ac ^[‸")]);
    assert_eq!(terminal.press("(exit 4)\r").shows("$ (exit 4)\n$ ‸").press("\x04").end().code(), Some(4));
}

#[test]
fn motions() {
    check(
        " ls /a_b/é.c  x",
        &[
            ("2l ", " ls‸ /a_b/é.c  x"),
            ("99l", " ls /a_b/é.c  ‸x"),
            ("$5h", " ls /a_b/‸é.c  x"),
            ("$99h", "‸ ls /a_b/é.c  x"),
            ("$^", " ‸ls /a_b/é.c  x"),
            ("$11|", " ls /a_b/é‸.c  x"),
            ("3w", " ls /‸a_b/é.c  x"),
            ("3W", " ls /a_b/é.c  ‸x"),
            ("3e", " ls /a_‸b/é.c  x"),
            ("EE", " ls /a_b/é.‸c  x"),
            ("$3b", " ls /a_b/‸é.c  x"),
            ("$B", " ls ‸/a_b/é.c  x"),
            ("fé", " ls /a_b/‸é.c  x"),
            ("2f/", " ls /a_b‸/é.c  x"),
            ("t.", " ls /a_b/‸é.c  x"),
            ("$F/;", " ls ‸/a_b/é.c  x"),
            ("$2F/,", " ls /a_b‸/é.c  x"),
            ("$Té", " ls /a_b/é‸.c  x"),
            ("l3f/", " ‸ls /a_b/é.c  x"),
        ],
    );
}

#[test]
fn ways_into_insert_mode() {
    check(
        " abc",
        &[
            ("2liX", " aX‸bc"),
            ("2laX", " abX‸c"),
            ("$IX", "X‸ abc"),
            ("AX", " abcX‸"),
            ("2lRéYZ", " aéYZ‸"),
            ("2lCX", " aX‸"),
            ("2lSX", "X‸"),
            ("l2sX", " X‸c"),
        ],
    );
}

#[test]
fn deleting_changing_and_copying() {
    check(
        "one two three",
        &[
            ("2x", "‸e two three"),
            ("$2X", "one two th‸e"),
            ("dw", "‸two three"),
            ("wde", "one ‸ three"),
            ("2d2l", "‸two three"),
            ("$db", "one two ‸e"),
            ("dtw", "‸wo three"),
            ("wd0", "‸two three"),
            ("wD", "one‸"),
            ("wddiX", "X‸"),
            ("9dwiX", "X‸"),
            ("cwX", "X‸ two three"),
            ("2lc2wX", "onX‸ three"),
            ("wccX", "X‸"),
            ("dfz", "‸one two three"),
            ("xp", "n‸oe two three"),
            ("yw2P", "one one‸ one two three"),
            ("wY0P", "two thre‸eone two three"),
            ("wyyp", "one tone two thre‸ewo three"),
            ("$yb", "one two thre‸e"),
            ("3ré", "éé‸é two three"),
            ("5~", "ONE T‸wo three"),
            ("0~$9~", "One two thre‸E"),
        ],
    );
}

#[test]
fn repeating_and_undoing() {
    check(
        "a b c d e f",
        &[
            ("dw.", "‸c d e f"),
            ("d2w.", "‸e f"),
            ("d2w1..", "‸e f"),
            ("cwxy\x1bw.", "xy x‸y c d e f"),
            ("A!\x1b0yw.", "a b c d e f!‸!"),
            ("xxu", "‸ b c d e f"),
            ("xxuu", "‸b c d e f"),
            ("cwxy\x1b0u", "‸a b c d e f"),
            ("xxUu", "‸b c d e f"),
        ],
    );
}

#[test]
fn the_history_is_walked_and_searched() {
    let mut terminal = setup().file(".ash_history", "cat one\necho cat\nls 'x y' z\n").start();
    check_in(
        &mut terminal,
        "new",
        &[
            ("k", "‸ls 'x y' z"),
            ("2k-+", "‸echo cat"),
            ("k3k", "‸ls 'x y' z"),
            ("2k9jl", "n‸ew"),
            ("G", "‸cat one"),
            ("2G", "‸echo cat"),
            ("l4kl", "ne‸w"),
            ("kxxU", "‸ls 'x y' z"),
            ("/cat\r", "‸echo cat"),
            ("/cat\rn", "‸cat one"),
            ("/cat\r/\rN", "‸echo cat"),
            ("/^cx\x7fat\r", "‸cat one"),
            ("/c*n[a-f]\r", "‸cat one"),
            ("G?z\r", "‸ls 'x y' z"),
            ("/absent\rl", "n‸ew"),
            ("/cat\x1bl", "n‸ew"),
            ("$_!", "new z!‸"),
            ("$2_", "new 'x y'‸"),
        ],
    );
    terminal.press("\x1b/ec").shows("/ec‸").press("\r\r").shows("$ echo cat\ncat\n$ ‸");
}

#[test]
fn words_are_expanded_as_paths() {
    let mut terminal = setup().file("note a", "").file("note b", "").file("dir/x.c", "").start();
    check_in(&mut terminal, "ls no", &[("w\\", "ls note\\ ‸"), ("$*", "ls note\\ a note\\ b ‸")]);
    check_in(&mut terminal, "ls d", &[("$\\", "ls dir/‸")]);
    check_in(&mut terminal, "ls */*.c z", &[("w\\", "ls dir/x.c‸ z"), ("$*", "ls */*.c ‸z")]);
    terminal.press("ls *\x1b=").shows("$ ls *\ndir/    note a  note b\n$ ls ‸*");
}

#[test]
fn a_line_is_kept_as_a_comment() {
    let mut terminal = setup().start();
    terminal.press("echo a\x16\necho b\x1b#").shows("$ #echo a\n#echo b\n$ ‸");
    terminal.press("\x1bk").shows("$ ‸#echo a\n#echo b");
}

#[test]
fn an_alias_is_a_macro_even_if_it_calls_itself() {
    let mut terminal = setup().start();
    terminal.run("alias _q='I\"\x16\x1bA\"' _r=@r@r");
    check_in(&mut terminal, "a b", &[("@q", "\"a b\"‸"), ("@zl", "a‸ b")]);
    terminal.press("ab\x1b@r").shows("$ a‸b").press("x").shows("$ ‸a");
}

#[test]
fn v_runs_what_a_text_editor_makes_of_the_line() {
    let setup = setup().env("VISUAL", "sed -i s/o/O/2").file(".ash_history", "echo old\n");
    let mut terminal = setup.start();
    terminal.press("echo one\x1bv").shows("$ echo one\necho One\nOne\n$ ‸");
    terminal.press("\x1b1v").shows("Old\n$ ‸");
    terminal.run("VISUAL=false");
    terminal.press("echo never\x1bv").shows("$ echo never\n$ ‸");
}

#[test]
fn a_wrong_command_rings_and_huge_counts_do_no_harm() {
    let mut terminal = setup().start();
    terminal.press("abc\x1bq").until("the bell", |terminal| terminal.count(b"\x07") == 1).cancel();
    let huge = "9".repeat(30);
    check_in(&mut terminal, "abc", &[(&format!("yy{huge}p{huge}d{huge}h{huge}G{huge}j{huge}~"), "AB‸C")]);
}

#[test]
fn random_commands_neither_end_nor_hang_the_editor() {
    // Nothing may be run, so `#` and `v` are left out.
    let keys: Vec<_> =
        "\x1b\x1b\x1b\x1b\x1b aAiIRcCsSrxXdDpPyY~_\\*=.uUkjG/?nNhlwWeEbB^$|fFtT;,02é\u{301}\x7f\x17"
            .chars()
            .collect();
    let mut random = fastrand::Rng::with_seed(3);
    let mut terminal = setup().file(".ash_history", b"a \xcc\x81\xff b\n\nc\n").start();
    for _ in 0..200 {
        let burst: String = (0..60).map(|_| keys[random.usize(..keys.len())]).collect();
        let before = terminal.count(b"^C");
        terminal
            .press(burst + "\x03")
            .until("a new line", |terminal| terminal.count(b"^C") > before)
            .shows("$ ‸");
    }
    assert_eq!(terminal.press("exit 9\r").end().code(), Some(9));
}
