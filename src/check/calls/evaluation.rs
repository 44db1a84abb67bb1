//! The calls and functions in text that is parsed only when the script runs, as by `eval`.

use super::values::{Piece, Template};
use crate::check::Text;
use crate::check::findings::Kind;
use crate::check::guards::Outcomes;
use crate::check::script::Script;
use crate::memory::vector::Bytes;
use crate::syntax::tree::{Tree, Word};
use crate::syntax::{Input, Parser};
use crate::text::names::NAME_BYTES;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// Each level reads its text once more, so `eval eval eval …` must end somewhere.
const DEEPEST: usize = 4;
/// Stands for an expansion whose result is not known.
const UNKNOWN: &[u8] = b"${9}";
/// As many as one `eval` in a loop may define.
const MOST_FUNCTIONS: usize = 256;

/// The name of a function that is put together, as in `eval "get_$name() { … }"`.
#[derive(Clone)]
struct MadeName {
    prefix: Text,
    middle: Piece,
    suffix: Text,
}

#[derive(Default)]
pub struct Evaluations {
    depth: usize,
    /// With the function in which each is made.
    made: Vec<(Text, MadeName)>,
    /// The arguments that are given to each function that makes one.
    arguments: BTreeMap<Text, Vec<Text>>,
}

impl Evaluations {
    pub fn note_arguments(&mut self, function: &[u8], arguments: impl Iterator<Item = Text>) {
        if let Some(all) = self.arguments.get_mut(function) {
            all.extend(arguments);
        }
    }
}

fn name_at_end(text: &[u8]) -> &[u8] {
    text.rsplit(|&byte| !NAME_BYTES.contains(byte)).next().unwrap_or_default()
}

/// The text with each expansion left in it, to be expanded when that is parsed.
fn source(pieces: &[Piece]) -> Text {
    let of_piece = |piece: &Piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Variable { name, default: None, .. } => [b"${", &name[..], b"}"].concat(),
        _ => UNKNOWN.into(),
    };
    pieces.iter().flat_map(of_piece).collect()
}

impl Script {
    pub fn eval(&mut self, words: &[&Word]) -> Outcomes {
        let words: Vec<_> = words.iter().map(|word| Template::of(&self.names, word)).collect();
        words.iter().for_each(|word| self.note_functions(&word.pieces));
        let text = words.iter().map(|word| source(&word.pieces)).collect::<Vec<_>>().join(&b' ');
        let is_literal = words.iter().all(Template::is_literal);
        self.calls_in(&text, is_literal).unwrap_or_else(|| {
            self.add(Kind::Note, "cannot see into eval");
            self.cannot_see(b"eval");
            Outcomes::ANY
        })
    }

    /// The action of a trap, with expansions in it.
    pub fn computed_action(&mut self, word: &Word) {
        let word = Template::of(&self.names, word);
        self.calls_in(&source(&word.pieces), false);
        self.cannot_see(&word.written);
    }

    /// Text for another shell. Returns whether all of it was seen.
    pub fn text_for_shell(&mut self, start: &[u8], is_whole: bool) -> bool {
        self.calls_in(&[start, if is_whole { b"" } else { UNKNOWN }].concat(), is_whole).is_some()
    }

    /// Notes the calls in `text`. Returns its outcomes if it is whole, and plain enough for every build.
    ///
    /// What it needs is not reported, since scripts use `eval` to hide syntax from the shells that lack it.
    fn calls_in(&mut self, text: &[u8], is_whole: bool) -> Option<Outcomes> {
        if self.calls.evaluations.depth == DEEPEST {
            return None;
        }
        let (findings, sources) = (self.findings.all.len(), self.findings.sources.len());
        let was_counted = self.calls.is_counted;
        self.calls.is_counted |= !is_whole;
        let command = core::mem::take(&mut self.command);
        self.calls.evaluations.depth += 1;
        let outcomes = self.commands_in(text);
        self.calls.evaluations.depth -= 1;
        self.command = command;
        self.calls.is_counted = was_counted;
        let is_plain = self.findings.all.drain(findings..).all(|finding| finding.kind > Kind::Busybox);
        if !is_whole {
            self.findings.sources.truncate(sources);
        }
        // The reading goes on after an `exit` in the text, which may be there for another shell.
        let goes_on =
            |outcomes: Outcomes| if outcomes.onward().is_never_taken() { Outcomes::ANY } else { outcomes };
        outcomes.filter(|_| is_whole && is_plain).map(goes_on)
    }

    fn commands_in(&mut self, text: &[u8]) -> Option<Outcomes> {
        let (mut input, mut outcomes) = (Input::of_text(Bytes::of(text), self.line), Outcomes::ANY);
        while !input.is_at_end() {
            let (tree, settings, mut command) = (Tree::new(), self.settings, None);
            let parser = Parser::new(&tree, self, &mut input, settings);
            parser.run(&mut |parser| parser.complete_command().map(|parsed| command = parsed)).ok()?;
            if let Some(command) = command {
                let way = outcomes.onward();
                outcomes = self.along(&way, command).after(&way);
            }
        }
        Some(outcomes)
    }

    /// Notes the names that stand before `()`, for the text may not parse while parts of it are unknown.
    fn note_functions(&mut self, pieces: &[Piece]) {
        for (index, piece) in pieces.iter().enumerate() {
            let Piece::Text(text) = piece else { continue };
            for end in (0..text.len()).filter(|&end| text[end..].starts_with(b"()")) {
                let before = text[..end].trim_ascii_end();
                let suffix = name_at_end(before).to_vec();
                let (prefix, middle) = match &pieces[..index] {
                    [.., Piece::Text(start), middle] if suffix == before => {
                        (name_at_end(start).into(), middle)
                    }
                    [.., middle] if suffix == before => (Text::new(), middle),
                    _ => {
                        self.findings.definitions.insert(suffix);
                        continue;
                    }
                };
                let (function, evaluations) = (&self.calls.function, &mut self.calls.evaluations);
                evaluations.arguments.entry(function.clone()).or_default();
                evaluations
                    .made
                    .push((function.clone(), MadeName { prefix, middle: middle.clone(), suffix }));
            }
        }
    }

    /// Once the whole script has been read, the lists that the names come from are known.
    pub fn define_made_functions(&mut self) {
        let (values, evaluations) = (&mut self.calls.values, &mut self.calls.evaluations);
        for (function, MadeName { prefix, middle, suffix }) in core::mem::take(&mut evaluations.made) {
            let choices: Vec<_> = match &middle {
                Piece::Variable { name, .. } => {
                    values.assignments(name).iter().take(MOST_FUNCTIONS).cloned().collect()
                }
                _ => Vec::from([Vec::from([middle])]),
            };
            let names = choices.into_iter().flat_map(|pieces| match pieces[..] {
                [Piece::Argument] => {
                    evaluations.arguments[&function].iter().take(MOST_FUNCTIONS).cloned().collect()
                }
                _ => values.names_in(pieces),
            });
            let names = names.take(MOST_FUNCTIONS).map(|name| [&prefix[..], &name, &suffix].concat());
            self.findings.definitions.extend(names);
        }
    }
}
