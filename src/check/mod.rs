//! `brackish --check`: which build runs a tree's scripts and which programs they lack, found without running them.
//!
//! `root` lists a tree, `tree` picks the files to read, `script` and the modules around it examine one,
//! `programs` looks up what they call, `survey` gathers it all, and `report` prints.
//! Only this part of the program uses `std` freely.

mod bash_as_sh;
mod build;
mod calls;
mod catalogue;
mod command_line;
mod commands;
mod differences;
mod findings;
mod guards;
mod handover;
mod ignored;
mod interpreter;
mod looks;
mod probes;
mod programs;
mod reading;
mod report;
mod root;
mod script;
mod shells;
mod sources;
mod survey;
mod tree;
mod walk;

use crate::cond::Links;
use crate::cond::report::show;
use crate::memory::vector::Bytes;
use crate::sys::{Fd, OwnProcess};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use command_line::{CommandLine, Format, HELP, NoCheck};
use survey::Survey;

/// A name, a path or a piece of a script, in no known encoding.
type Text = Vec<u8>;

const SOME_CANNOT_RUN: u8 = 1;
const TROUBLE: u8 = 2;

/// Returns the exit status, or `None` if no path is given.
pub fn check(process: OwnProcess, arguments: &[&[u8]]) -> Option<u8> {
    let exists = |path: &[u8]| process.file_view().kind(path, Links::Follow).is_ok();
    match CommandLine::parse(arguments, exists) {
        Ok(command_line) => Some(run(process, &command_line)),
        Err(NoCheck::AsksForHelp) => Some(if print(process, HELP) { 0 } else { TROUBLE }),
        Err(NoCheck::NoPath) => None,
        Err(NoCheck::Mistake(message)) => {
            complain(process, &message);
            Some(TROUBLE)
        }
    }
}

fn run(process: OwnProcess, command_line: &CommandLine) -> u8 {
    crate::sys::resource::guard_stack();
    let survey = Survey::of(process, command_line);
    for (path, cause) in &survey.troubles {
        complain(process, &format!("{}: {cause}", shown(path)));
    }
    let usual = if process.is_terminal(Fd::STDOUT) { Format::Short } else { Format::Long };
    let text = report::render(&survey, command_line.format.unwrap_or(usual), command_line);
    if !print(process, &text) || !survey.troubles.is_empty() {
        TROUBLE
    } else if survey.verdict().failures > 0
        || survey.exceeds_build()
        || command_line.lists_commands && survey.programs.any_missing()
        || command_line.is_strict && survey.fails_if_strict()
    {
        SOME_CANNOT_RUN
    } else {
        0
    }
}

/// Returns whether it was written.
fn print(process: OwnProcess, text: &str) -> bool {
    let written = process.write_all(Fd::STDOUT, text.as_bytes());
    if let Err(error) = written {
        complain(process, &format!("stdout: {}", printable(error.text())));
    }
    written.is_ok()
}

fn complain(process: OwnProcess, message: &str) {
    _ = process.write_all(Fd::STDERR, format!("brackish: {message}\n").as_bytes());
}

/// A name as the shell would quote it, so that one in an image cannot forge a line of the report.
fn shown(name: &[u8]) -> String {
    let mut out = Bytes::new();
    show(&mut out, name);
    printable(&out)
}

/// Spells out whatever is not text, or could move the cursor or turn the line around.
fn printable(text: &[u8]) -> String {
    let mut out = String::new();
    for chunk in text.utf8_chunks() {
        for letter in chunk.valid().chars() {
            if letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
                out.extend(letter.escape_default());
            } else {
                out.push(letter);
            }
        }
        out.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    out
}

fn last_name(path: &[u8]) -> &[u8] {
    crate::text::split_after_last(path, b'/').1
}

/// Whether a pattern of the shell's matches. Its `*` also matches a slash.
fn is_match(pattern: &[u8], text: &[u8]) -> bool {
    let rules =
        crate::pattern::Rules { encoding: crate::text::Encoding::Bytes, extended: false, fold_case: false };
    rules.matches(pattern, text) == Ok(true)
}
