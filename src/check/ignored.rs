//! The programs that `--ignore` and `--ignore-from` declare to be absent.

use super::command_line::CommandLine;
use super::programs::State;
use super::reading::{WHOLE, read};
use super::root::backwards;
use super::sources::{is_ordinary, shorter};
use super::survey::Survey;
use super::{Text, is_match, last_name};
use crate::text::{pieces, split_once};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::ops::Bound::{Included, Unbounded};

fn is_absent(state: State) -> bool {
    matches!(state, State::Missing | State::Optional)
}

/// One to a line, where `#` starts a comment.
fn patterns_in(text: &[u8]) -> impl Iterator<Item = Text> {
    let patterns = pieces(text, b'\n').map(|line| split_once(line, b'#').0.trim_ascii());
    patterns.filter(|pattern| !pattern.is_empty()).map(Text::from)
}

/// The names of the absent programs, so that a pattern is tried only on those with its start or its end.
struct Spellings<'s> {
    forwards: BTreeSet<&'s [u8]>,
    backwards: BTreeMap<Text, &'s [u8]>,
}

impl<'s> Spellings<'s> {
    fn of(names: impl Iterator<Item = &'s [u8]>) -> Self {
        let forwards = BTreeSet::from_iter(names.flat_map(|name| [name, last_name(name)]));
        Self { backwards: forwards.iter().map(|&name| (backwards(name), name)).collect(), forwards }
    }

    fn matching(&self, pattern: &[u8]) -> Vec<&'s [u8]> {
        let literal_start = |text: &[u8]| Text::from_iter(text.iter().take_while(is_ordinary).copied());
        let (start, end) = (literal_start(pattern), literal_start(&backwards(pattern)));
        let by_start = self.forwards.range::<[u8], _>((Included(&start[..]), Unbounded));
        let by_end = self.backwards.range(end.clone()..);
        let mut names = shorter(
            by_start.take_while(|name| name.starts_with(&start)),
            by_end.take_while(|(name, _)| name.starts_with(&end)).map(|(_, name)| name),
        );
        names.retain(|name| is_match(pattern, name));
        names.into_iter().copied().collect()
    }
}

impl Survey {
    pub fn ignore_programs(&mut self, command_line: &CommandLine) {
        let mut patterns = BTreeSet::from_iter(command_line.ignored.iter().map(|&pattern| pattern.into()));
        for &path in &command_line.ignore_files {
            match read(path, WHOLE) {
                Ok(text) if text.contains(&0) => self.troubles.push((path.into(), "not text".into())),
                Ok(text) => patterns.extend(patterns_in(&text)),
                Err(error) => self.troubles.push((path.into(), error.desc().into())),
            }
        }
        if !patterns.is_empty() && !command_line.lists_commands {
            self.notes.push((b"--ignore".into(), "without --commands, no missing program fails the check"));
        }
        let absent =
            self.programs.0.iter_mut().filter(|(_, uses)| uses.iter().any(|each| is_absent(each.state)));
        let absent = BTreeMap::from_iter(absent);
        let spellings = Spellings::of(absent.keys().map(|name| &name[..]));
        let mut matched = BTreeSet::new();
        for pattern in &patterns {
            let names = spellings.matching(pattern);
            if names.is_empty() {
                self.notes.push((pattern.clone(), "is to be ignored, but matches no absent program"));
            }
            matched.extend(names);
        }
        for (name, uses) in absent {
            if matched.contains(&name[..]) || matched.contains(last_name(name)) {
                uses.iter_mut()
                    .filter(|each| is_absent(each.state))
                    .for_each(|each| each.state = State::Ignored);
            }
        }
    }
}
