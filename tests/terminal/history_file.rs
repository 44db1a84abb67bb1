//! Trimming the history file, and reading one from an earlier version.

use crate::pty::{Setup, Terminal, UP};
use nix::fcntl::{Flock, FlockArg};
use std::fs::{self, File};
use std::os::unix::fs::{MetadataExt, symlink};

const NAME: &str = ".ash_history";

fn saved(terminal: &Terminal) -> String {
    fs::read_to_string(terminal.home.join(NAME)).unwrap()
}

fn numbered(name: &str, numbers: std::ops::Range<usize>) -> String {
    numbers.map(|number| format!(": {name} {number}\n")).collect()
}

#[test]
fn a_file_of_version_0_1_opens_whole() {
    let written = include_str!("history-0.1");
    let mut terminal = Setup::new().file(NAME, written).start();
    terminal.run("fc -ln 1 >listed");
    let listed = fs::read_to_string(terminal.home.join("listed")).unwrap();
    assert_eq!(listed, written.lines().map(|line| format!("\t{line}\n")).collect::<String>());
    assert_eq!(saved(&terminal), format!("{written}fc -ln 1 >listed\n"));
}

#[test]
fn histfilesize_trims_the_file_but_not_what_is_remembered() {
    let setup = Setup::new().env("HISTFILESIZE", "3").file_with_mode(NAME, numbered("old", 0..50_000), 0o640);
    let mut terminal = setup.start();
    assert_eq!(saved(&terminal), numbered("old", 49_997..50_000));
    terminal.run(": new");
    assert_eq!(saved(&terminal), numbered("old", 49_998..50_000) + ": new\n");
    assert_eq!(fs::metadata(terminal.home.join(NAME)).unwrap().mode() & 0o777, 0o640);
    terminal.press(UP.repeat(11)).press("!").shows("$ : old 49990!‸").cancel();
    terminal.run("HISTFILESIZE=0");
    assert_eq!(terminal.run("ls -A"), format!("{NAME}\n"));
    assert_eq!(saved(&terminal), "");
}

#[test]
fn only_a_number_trims() {
    for value in ["", "-1", "few"] {
        let mut terminal = Setup::new().env("HISTFILESIZE", value).file(NAME, "a\nb\n").start();
        terminal.run(":");
        assert_eq!(saved(&terminal), "a\nb\n:\n");
    }
}

#[test]
fn a_trimming_that_cannot_be_finished_leaves_the_file_whole() {
    let old = numbered("old", 0..1000);
    let mut terminal = Setup::new().file(NAME, &old).start();
    let command = "trap '' XFSZ; ulimit -f 1; HISTFILESIZE=900";
    terminal.run(command);
    assert_eq!(terminal.run("ls -A"), format!("{NAME}\n"));
    assert_eq!(saved(&terminal), format!("{old}{command}\n"));
}

#[test]
fn a_link_to_the_file_stays_a_link() {
    let setup = Setup::new().env("HISTFILESIZE", "1").file("kept", "a\nb\n");
    symlink("kept", setup.home().join(NAME)).unwrap();
    let mut terminal = setup.start();
    terminal.run(": c");
    assert!(terminal.home.join(NAME).is_symlink());
    assert_eq!(saved(&terminal), ": c\n");
}

#[test]
fn shells_that_trim_at_once_lose_none_of_each_others_lines() {
    // Every line makes the file too long, and only old ones need go.
    let first = Setup::new().env("HISTFILESIZE", "250").file(NAME, numbered("old", 0..250)).start();
    let other = || Setup::new().env("HISTFILE", first.home.join(NAME));
    let (second, third) = (other().env("HISTFILESIZE", "250").start(), other().start());
    let mut shells = [("first", first), ("second", second), ("third", third)];
    for (name, terminal) in &mut shells {
        terminal.press(numbered(name, 0..80)).press("exit\r");
    }
    for (_, terminal) in &mut shells {
        assert!(terminal.end().success());
    }
    let all = saved(&shells[0].1);
    assert!(!all.starts_with(": old 0\n"));
    for (name, _) in &shells {
        let own: String = all.split_inclusive('\n').filter(|line| line.contains(name)).collect();
        assert_eq!(own, numbered(name, 0..80));
    }
}

#[test]
fn a_lock_that_is_never_released_stops_only_the_trimming() {
    let mut terminal = Setup::new().env("HISTFILESIZE", "1").file(NAME, "a\n").start();
    let _held = Flock::lock(File::open(terminal.home.join(NAME)).unwrap(), FlockArg::LockExclusive).unwrap();
    assert_eq!(terminal.run("echo b"), "b\n");
    assert_eq!(saved(&terminal), "a\necho b\n");
}
