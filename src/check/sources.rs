//! Finding the files that `.` reads, through variables and wildcards.
//!
//! A word becomes the patterns of what it may expand to, with `*` for whatever is not known.

use super::root::{Root, folder_of};
use super::script::Script;
use super::walk::constant;
use super::{Text, is_match, last_name};
use crate::memory::stack;
use crate::syntax::tree::{Command, Kind, Name, Operation, Part, TestKind, Word};
use crate::text::{pieces, split_after_last};
use alloc::vec::Vec;

/// Beyond these, a word counts as unknown.
const MOST_PATTERNS: usize = 16;
const LONGEST_PATTERN: usize = 1024;

const WORKING_FOLDER: &[u8] = b"PWD";

fn unknown() -> Vec<Text> {
    Vec::from([b"*".into()])
}

fn is_wild(pattern: &[u8]) -> bool {
    pattern.iter().any(|byte| b"*?[".contains(byte))
}

/// A byte that a pattern can only mean literally, at its start or its end.
pub fn is_ordinary(byte: &&u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"._-".contains(byte)
}

impl Script {
    pub fn remember(&mut self, variable: Text, mut values: Vec<Text>) {
        // One too many makes a word unknown as well as all of a long list would, and each use copies them.
        values.truncate(MOST_PATTERNS + 1);
        self.values.insert(variable, values);
    }

    pub fn patterns(&self, word: &Word) -> Vec<Text> {
        let mut patterns = Vec::from([Text::new()]);
        for part in word.parts {
            let ends = self.part_patterns(part);
            patterns = patterns
                .iter()
                .flat_map(|start| ends.iter().map(move |end| [&start[..], end].concat()))
                .collect();
            if patterns.len() > MOST_PATTERNS
                || patterns.iter().any(|pattern| pattern.len() > LONGEST_PATTERN)
            {
                return unknown();
            }
        }
        patterns
    }

    /// Notes where `cd` leads.
    pub fn change_folder(&mut self, operand: Option<&Word>) {
        let mut folders = operand.map(|word| self.patterns(word)).unwrap_or_default();
        folders.retain(|folder| folder.starts_with(b"/"));
        self.remember(WORKING_FOLDER.into(), if folders.is_empty() { unknown() } else { folders });
    }

    /// What the operand of `.` may be. `./name` is in the folder of the last `cd`, if that is known.
    pub fn source_patterns(&self, word: &Word) -> Vec<Text> {
        let folders = self
            .values
            .get(WORKING_FOLDER)
            .filter(|folders| folders.iter().all(|path| path.starts_with(b"/")));
        let placed = |pattern: Text| match (pattern.strip_prefix(b"./"), folders) {
            (Some(name), Some(folders)) => {
                folders.iter().map(|folder| [folder, &b"/"[..], name].concat()).collect()
            }
            _ => Vec::from([pattern]),
        };
        self.patterns(word).into_iter().flat_map(placed).collect()
    }

    fn part_patterns(&self, part: &Part) -> Vec<Text> {
        match *part {
            Part::Literal(text) | Part::Quoted(text) => Vec::from([text.into()]),
            _ if stack::is_exhausted() => unknown(),
            Part::Parameter(_, parameter) => {
                let values = match parameter.name {
                    Name::Variable(symbol) => self.values.get(self.names.text(symbol)).cloned(),
                    _ => None,
                };
                match parameter.operation {
                    Operation::None => values.unwrap_or_else(unknown),
                    Operation::Test { kind: TestKind::Default | TestKind::Assign, word, .. }
                        if !word.parts.is_empty() =>
                    {
                        values.unwrap_or_else(|| self.patterns(word))
                    }
                    _ => unknown(),
                }
            }
            Part::Command(_, command) => self.listed_by(command).unwrap_or_else(unknown),
            _ => unknown(),
        }
    }

    /// The files in `$(ls …)` or `$(run-parts --list …)`.
    fn listed_by(&self, command: &Command) -> Option<Vec<Text>> {
        let Kind::Simple(simple) = command.kind else { return None };
        let (name, operands) = simple.words.split()?;
        let patterns = operands.into_iter().flat_map(|word| self.patterns(word));
        let paths: Vec<_> = patterns.filter(|pattern| !pattern.starts_with(b"-")).collect();
        match &constant(name)?[..] {
            _ if paths.is_empty() => None,
            b"ls" => Some(paths),
            b"run-parts" => Some(paths.iter().map(|folder| [folder, &b"/*"[..]].concat()).collect()),
            _ => None,
        }
    }

    /// The one text that a word can be at this place.
    pub fn only_value(&self, word: &Word) -> Option<Text> {
        let [text] = <[Text; 1]>::try_from(self.patterns(word)).ok()?;
        (!is_wild(&text)).then_some(text)
    }
}

/// A file that a pattern may mean.
pub struct Candidate {
    pub path: Text,
    /// Only the end of its path was known.
    pub is_guess: bool,
}

/// What is unknown at the start is mostly the script's folder, or a prefix that is empty on the target.
fn known_part(pattern: &[u8]) -> &[u8] {
    &pattern[pattern.iter().take_while(|&&byte| byte == b'*').count()..]
}

/// Such a pattern may have any number of candidates, and has the same in every folder.
pub fn needs_search(pattern: &[u8]) -> bool {
    is_wild(known_part(pattern))
}

/// The files of `root` that a script in `folder` may mean by `pattern`.
pub fn candidates(root: &Root, folder: &[u8], pattern: &[u8]) -> Vec<Candidate> {
    let known = known_part(pattern);
    let (paths, is_guess) = match root.file(known) {
        _ if is_wild(known) => (by_wildcards(root, known), true),
        Some(path) if known.starts_with(b"/") => (Vec::from([path]), false),
        _ => (by_ending(root, folder, known), known != pattern || !known.starts_with(b"/")),
    };
    paths.into_iter().map(|path| Candidate { path, is_guess }).collect()
}

fn by_wildcards(root: &Root, pattern: &[u8]) -> Vec<Text> {
    let fixed = &pattern[..pattern.iter().take_while(|&&byte| !is_wild(&[byte])).count()];
    let start = split_after_last(fixed, b'/').0;
    let Some(folder) =
        root.resolve(start).ok().filter(|folder| start.starts_with(b"/") && !folder.is_empty())
    else {
        return Vec::new();
    };
    let rest = &pattern[start.len()..];
    let depth = pieces(rest, b'/').count();
    let head = &rest[..rest.iter().take_while(is_ordinary).count()];
    let tail = &rest[rest.len() - rest.iter().rev().take_while(is_ordinary).count()..];
    let inside = [&folder[..], b"/"].concat();
    let mut paths = shorter(root.starting_with([&inside[..], head].concat()), root.ending_with(tail));
    paths.retain(|path| {
        path.strip_prefix(&inside[..])
            .is_some_and(|below| pieces(below, b'/').count() == depth && is_match(rest, below))
            && !last_name(path).starts_with(b".")
    });
    paths.sort();
    paths.into_iter().filter_map(|path| root.file(path)).collect()
}

/// The items of the sequence that ends first. The other is read no further than that.
pub fn shorter<T>(mut one: impl Iterator<Item = T>, mut other: impl Iterator<Item = T>) -> Vec<T> {
    let (mut of_one, mut of_other) = (Vec::new(), Vec::new());
    loop {
        let Some(item) = one.next() else { return of_one };
        of_one.push(item);
        let Some(item) = other.next() else { return of_other };
        of_other.push(item);
    }
}

fn by_ending(root: &Root, folder: &[u8], ending: &[u8]) -> Vec<Text> {
    if let Some(beside) = root.file(&[folder, b"/", ending].concat()) {
        return Vec::from([beside]);
    }
    let namesakes = root.namesakes(ending);
    // A last name alone is too common to go by, unless one file has it.
    if namesakes.len() > MOST_PATTERNS || folder_of(ending).is_empty() && namesakes.len() > 1 {
        return Vec::new();
    }
    namesakes.iter().filter(|path| path.ends_with(ending)).filter_map(|path| root.file(path)).collect()
}
