//! The programs that `--ignore` and `--ignore-from` declare to be absent.

use super::command_line::CommandLine;
use super::programs::State;
use super::reading::{WHOLE, read};
use super::survey::Survey;
use super::{Text, is_match, last_name};
use crate::text::{pieces, split_once};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

fn is_absent(state: State) -> bool {
    matches!(state, State::Missing | State::Optional)
}

/// One to a line, where `#` starts a comment.
fn patterns_in(text: &[u8]) -> impl Iterator<Item = Text> {
    let patterns = pieces(text, b'\n').map(|line| split_once(line, b'#').0.trim_ascii());
    patterns.filter(|pattern| !pattern.is_empty()).map(Text::from)
}

/// The spellings that `pattern` matches. Only those with its literal start are tried.
fn matches<'s>(pattern: &'s [u8], spellings: &'s BTreeSet<&[u8]>) -> impl Iterator<Item = &'s [u8]> {
    let start = &pattern[..pattern.iter().take_while(|byte| !b"*?[\\".contains(byte)).count()];
    let most = if start == pattern { 1 } else { usize::MAX };
    let alike = spellings.range::<&[u8], _>(start..).take_while(move |name| name.starts_with(start));
    alike.take(most).copied().filter(move |name| is_match(pattern, name))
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
        let absent =
            self.programs.0.iter_mut().filter(|(_, uses)| uses.iter().any(|each| is_absent(each.state)));
        let absent = BTreeMap::from_iter(absent);
        let spellings = BTreeSet::from_iter(absent.keys().flat_map(|&name| [name, last_name(name)]));
        let mut matched = BTreeSet::new();
        for pattern in &patterns {
            let names = Vec::from_iter(matches(pattern, &spellings));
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
