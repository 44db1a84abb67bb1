//! Recalling, searching and saving lines.

use crate::pty::{DOWN, Setup, Terminal, UP, start};
use std::fs;
use std::os::unix::fs::PermissionsExt;

fn with_history(lines: &str) -> Terminal {
    Setup::new().file(".ash_history", lines).start()
}

fn saved(terminal: &Terminal, name: &str) -> String {
    fs::read_to_string(terminal.home.join(name)).unwrap()
}

#[test]
fn arrows_walk_the_history_and_come_back_to_the_draft() {
    let mut terminal = with_history("first\nsecond\n");
    terminal.press("draft").press(UP).shows("$ second‸");
    terminal.press("\x10").shows("$ first‸");
    terminal.press(UP).press(UP).press("\x0e").shows("$ second‸");
    terminal.press(DOWN).press(DOWN).press("!").shows("$ draft!‸");
}

#[test]
fn a_recalled_line_is_edited_and_run_as_a_new_one() {
    let mut terminal = start();
    terminal.run("echo one");
    assert_eq!(terminal.run(&format!("{UP} more")), "one more\n");
    assert_eq!(saved(&terminal, ".ash_history"), "echo one\necho one more\n");
}

#[test]
fn blank_repeated_and_dropped_lines_are_not_kept() {
    let mut terminal = start();
    for line in [": a", "", "  ", ": a", ": b", ": a"] {
        terminal.run(line);
    }
    terminal.press(": dropped").cancel();
    assert_eq!(saved(&terminal, ".ash_history"), ": a\n: b\n: a\n");
}

#[test]
fn ctrl_r_finds_ever_older_lines() {
    let mut terminal = with_history("echo red fox\necho blue\necho red hen\necho green\n");
    terminal.press("\x12re").shows("(search) 're': echo g‸reen");
    terminal.press("d").shows("(search) 'red': echo ‸red hen");
    terminal.press("\x12").shows("(search) 'red': echo ‸red fox");
    terminal.press("\x12").shows("(not found) 'red': echo ‸red fox");
    terminal.press("\x7f").shows("(search) 're': echo g‸reen");
    terminal.press("d\r").shows("$ echo red hen\nred hen\n$ ‸");
}

#[test]
fn an_editing_key_ends_the_search_on_the_found_line() {
    let mut terminal = with_history("older\nmount /mnt\nnewer\n");
    terminal.press("\x12/m\x0b").shows("$ mount ‸");
    terminal.press(UP).shows("$ older‸");
}

#[test]
fn ctrl_g_and_ctrl_c_leave_the_search() {
    let mut terminal = with_history("echo found\n");
    terminal.press("draft\x12fo").shows("(search) 'fo': echo ‸found");
    terminal.press("\x07").shows("$ draft‸");
    terminal.press("\x12fo\x03").shows("$ echo found^C\n$ ‸");
}

#[test]
fn the_file_is_private_and_written_before_the_command_runs() {
    let mut terminal = Setup::new().env("HISTFILE", "kept").start();
    assert_eq!(terminal.run("cat kept"), "cat kept\n");
    assert_eq!(fs::metadata(terminal.home.join("kept")).unwrap().permissions().mode() & 0o777, 0o600);
    assert!(!terminal.home.join(".ash_history").exists());
}

#[test]
fn two_shells_at_once_lose_nothing() {
    let mut first = Setup::new().env("HISTSIZE", "5").start();
    let mut second = Setup::new().env("HISTFILE", first.home.join(".ash_history")).start();
    let lines = |name: &str| (0..100).map(|number| format!(": {name} {number}\n")).collect::<String>();
    first.press(lines("first")).press("exit\r");
    second.press(lines("second")).press("exit\r");
    assert!(first.end().success() && second.end().success());
    let all = saved(&first, ".ash_history");
    for name in ["first", "second"] {
        assert_eq!(
            all.split_inclusive('\n').filter(|line| line.contains(name)).collect::<String>(),
            lines(name)
        );
    }
}

#[test]
fn history_works_in_silence_where_it_cannot_be_saved() {
    let read_only = Setup::new();
    fs::set_permissions(read_only.home(), fs::Permissions::from_mode(0o555)).unwrap();
    let homeless = Setup::new().configure(|command| command.env_remove("HOME"));
    let unusable =
        ["", ".", "missing/file", "/dev/zero", "/dev/full"].map(|path| Setup::new().env("HISTFILE", path));
    for setup in [read_only, homeless].into_iter().chain(unusable) {
        let mut terminal = setup.start();
        assert_eq!(terminal.text(), "$ ‸");
        assert_eq!(terminal.run("echo kept"), "kept\n");
        assert_eq!(terminal.run(UP), "kept\n");
        assert_eq!(fs::read_dir(&terminal.home).unwrap().count(), 0);
    }
}

#[test]
fn histsize_limits_what_is_remembered_but_not_the_file() {
    let old: String = (1..=50_000).map(|number| format!(": {number}\n")).collect();
    let mut terminal = Setup::new().env("HISTSIZE", "3").file(".ash_history", &old).start();
    terminal.run(": new");
    terminal.press(UP.repeat(9)).press("!").shows("$ : 49999!‸");
    assert_eq!(saved(&terminal, ".ash_history"), old + ": new\n");
}

#[test]
fn a_file_damaged_by_a_power_cut_is_still_used() {
    let mut terminal = with_history("\0\0\0echo cut sh");
    assert_eq!(terminal.run(&format!("{UP}ort")), "cut short\n");
    assert_eq!(saved(&terminal, ".ash_history"), "\0\0\0echo cut sh\necho cut short\n");
}

#[test]
fn control_characters_in_the_file_are_shown_and_not_obeyed() {
    with_history("a\x1b[2J\tb\n").press(UP).shows("$ a^[[2J^Ib‸");
}

#[test]
fn a_command_of_several_lines_is_recalled_whole() {
    let mut terminal = start();
    terminal
        .press("for n in 1 2\r")
        .shows("> ‸")
        .press("do echo $n\r")
        .shows("> do echo $n\n> ‸")
        .press("done\r");
    terminal.shows("1\n2\n$ ‸").wipe().press(UP).shows("$ for n in 1 2\ndo echo $n\ndone‸");
    terminal.press("\x01\x1bf\x1bf\x1bf 0").shows("$ for n in 0‸ 1 2\ndo echo $n\ndone");
    terminal.press("\x0b; do echo $n; done\r").shows("$ for n in 0; do echo $n; done\n0\n$ ‸");
    terminal.press(UP).press(UP).press("\r").shows("done\n1\n2\n$ ‸");
    let lines = "for n in 1 2\ndo echo $n\ndone\n";
    assert_eq!(saved(&terminal, ".ash_history"), format!("{lines}for n in 0; do echo $n; done\n{lines}"));
}

#[test]
fn a_recalled_here_document_keeps_its_blank_and_repeated_lines() {
    let mut terminal = start();
    terminal.press("cat <<E >>out\ra\r\ra\ra\rE\r").press(UP).press("\recho $((6 * 7))\r").mentions("42\n");
    assert_eq!(saved(&terminal, "out"), "a\n\na\na\n".repeat(2));
}

#[test]
fn history_lists_the_entries_with_lasting_numbers() {
    let mut terminal = Setup::new().env("HISTSIZE", "3").file(".ash_history", ": a\n: b\n").start();
    assert_eq!(terminal.run("history"), "1       : a\n2       : b\n3       history\n");
    assert_eq!(terminal.run("history 2 | cat"), "3       history\n4       history 2 | cat\n");
    assert_eq!(terminal.run("echo $(history 99)"), "3 history 4 history 2 | cat 5 echo $(history 99)\n");
    assert!(terminal.run("history many; echo $?").ends_with("history: many: invalid number\n2\n"));
    assert_eq!(terminal.run("history -c"), "");
    assert_eq!(terminal.run("history"), "1       history\n");
    assert!(saved(&terminal, ".ash_history").starts_with(": a\n"));
}

#[test]
fn help_lists_every_builtin() {
    let mut terminal = Setup::new().columns(80).start();
    let listing = terminal.run("help");
    let (heading, rows) = listing.split_once('\n').unwrap();
    assert_eq!(heading, "Built-in commands:");
    assert!(rows.lines().all(|row| row.starts_with("  ") && row.len() < 80), "{rows}");
    let names: Vec<_> = rows.split_whitespace().collect();
    assert!(
        names.is_sorted()
            && [".", "cd", "fc", "help", "history", "wait"].iter().all(|name| names.contains(name))
    );
    assert_eq!(terminal.run("set -f; PATH=/none type $(help | tail -n +2) | grep -vc builtin"), "0\n");
}
