//! The parser under the name `bash`, on other people's scripts and on hostile sizes.
#![cfg(feature = "bash-script")]

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::support::{Bed, Status, cargo_binary, require_tool};

const SCRIPT_FOLDERS: [&str; 4] = ["/usr", "/etc", "/opt", "/var/lib/dpkg/info"];

fn is_bash_script(file: &Path) -> bool {
    let mut start = Vec::new();
    _ = File::open(file).and_then(|file| file.take(64).read_to_end(&mut start));
    let line = start.split(|&byte| byte == b'\n').next().unwrap_or_default();
    line.starts_with(b"#!") && line.split(|byte| b"/ \t".contains(byte)).any(|word| word == b"bash")
}

fn find_bash_scripts(folder: &Path, found: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        match entry.file_type() {
            Ok(kind) if kind.is_dir() => find_bash_scripts(&entry.path(), found),
            Ok(kind) if kind.is_file() && is_bash_script(&entry.path()) => found.push(entry.path()),
            _ => {}
        }
    }
}

#[test]
#[ignore = "needs bash"]
fn every_installed_script_that_bash_parses_is_parsed() {
    let (bed, bash) = (Bed::with_binary(&cargo_binary()), require_tool("bash"));
    let mut scripts = Vec::new();
    for folder in SCRIPT_FOLDERS {
        find_bash_scripts(Path::new(folder), &mut scripts);
    }
    let parse = |shell: &Path, script: &Path| bed.program(shell).arg("-n").arg(script).run();
    scripts.retain(|script| parse(&bash, script).status == Status::Exited(0));
    assert!(scripts.len() >= 10, "only {} scripts were found", scripts.len());

    let outcomes = scripts.iter().map(|script| (script, parse(&bed.applet("bash"), script)));
    let refused: Vec<_> = outcomes.filter(|(_, outcome)| outcome.status != Status::Exited(0)).collect();
    assert!(refused.is_empty(), "{} of {} scripts: {refused:#?}", refused.len(), scripts.len());
    println!("{} scripts parsed", scripts.len());
}

#[test]
fn text_that_would_be_copied_at_every_level_is_bounded() {
    let bed = Bed::with_binary(&cargo_binary());
    let large = "x".repeat(1 << 20);
    let nest = |open: &str, inner: &str, close: &str| open.repeat(500) + inner + &close.repeat(500);
    for (script, is_refused) in [
        (nest("f() { ", &format!(": {large}"), "; }"), false),
        (nest("f() { ", ": <<E", "; }") + &format!("\n{large}\nE\n"), false),
        (nest(": $(", &format!(": {large}"), ")"), true),
        ("time ! ".repeat(100_000), true),
        ("time ".repeat(100_000), false),
        (nest("$[", "1", "]"), false),
    ] {
        let outcome = bed.script_for(bed.applet("bash"), format!("set -n\n{script}")).run();
        assert_eq!(outcome.status, Status::Exited(if is_refused { 2 } else { 0 }), "{}", &script[..20]);
        assert_eq!(outcome.stderr_text().contains("nested too deeply"), is_refused);
    }
}
