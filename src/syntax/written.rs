//! Words as they were written, which bash shows in `declare -f`, `BASH_COMMAND` and its trace.
//!
//! A word's spelling is a list of parts: `Literal` for source text, and for what bash prints anew `Command`
//! (the inside of a substitution), `Array` and `Quoted` (what `$'…'` stands for). So no text is kept twice,
//! however deep substitutions nest.

use super::Parser;
use super::layout;
use super::tree::*;
use crate::memory::arena::{Builder, List};
use crate::memory::vector::Bytes;
use crate::profile::{BASH, Bash};
use crate::rules::Rule;
use crate::text::position;

/// A stretch of the present word that is not printed as it stands.
#[derive(Clone, Copy)]
pub struct Rewrite<'a> {
    start: usize,
    end: usize,
    part: Part<'a>,
}

/// The start of a word that stands in no other.
#[derive(Clone, Copy)]
pub struct WordStart {
    position: usize,
    rewrites: usize,
}

impl<'a> Parser<'a, '_> {
    /// Whether what is being read may be printed. Under the name `sh` only a function can be.
    #[inline(always)]
    pub(super) fn keeps_spelling(&self) -> Option<Bash> {
        self.input.in_function.or(self.settings.personality.witness(Rule::BashVariables))
    }

    #[inline(always)]
    pub(super) fn rewrite_count(&self) -> Option<(Bash, usize)> {
        self.rewrites.as_ref().map(|(bash, rewrites)| (*bash, rewrites.len()))
    }

    /// Gives `None` inside another word, whose spelling holds this one's.
    #[inline(always)]
    pub(super) fn begin_spelling(&mut self, position: usize) -> Option<(Bash, WordStart)> {
        let (Some(bash), None) = (self.keeps_spelling(), self.input.in_word) else { return None };
        self.input.in_word = Some(bash);
        Some((bash, WordStart { position, rewrites: self.rewrite_count().map_or(0, |(_, count)| count) }))
    }

    /// Has `part` printed in place of the input from `start` to the present position.
    #[inline(always)]
    pub(super) fn rewrite(&mut self, start: usize, part: Part<'a>) {
        if let (Some(_), Some((_, rewrites))) = (self.input.in_word, &mut self.rewrites) {
            rewrites.push(Rewrite { start, end: self.input.position, part });
        }
    }

    /// Keeps the input from `start` on whole, since a backslash before a newline is text there.
    pub(super) fn keep_verbatim(&mut self, start: usize) {
        let text = self.input.slice(start..self.input.position);
        if position(text, b'\\').is_some() {
            self.rewrite(start, Part::Literal(self.arena.bytes(text)));
        }
    }

    /// `word` with its spelling, which a literal word does not need.
    pub(super) fn end_spelling(&mut self, start: WordStart, word: Word<'a>) -> Word<'a> {
        self.input.in_word = None;
        let Some((_, rewrites)) = &self.rewrites else { return word };
        if word.literal().is_some() && rewrites.len() == start.rewrites {
            return word;
        }
        let (mut parts, mut copied) = (Builder::new(), start.position);
        for rewrite in rewrites.iter().skip(start.rewrites) {
            parts.push(self.arena, self.source_text(copied, rewrite.start));
            parts.push(self.arena, rewrite.part);
            copied = rewrite.end;
        }
        parts.push(self.arena, self.source_text(copied, self.input.position));
        self.forget_rewrites(start.rewrites);
        self.with_spelling(word, parts.list)
    }

    pub(super) fn forget_rewrites(&mut self, kept: usize) {
        if let Some((_, rewrites)) = &mut self.rewrites {
            rewrites.truncate(kept);
        }
    }

    /// The input between two positions, less its line continuations.
    fn source_text(&self, start: usize, end: usize) -> Part<'a> {
        let mut rest = self.input.slice(start..end);
        if position(rest, b'\n').is_none() {
            return Part::Literal(self.arena.bytes(rest));
        }
        let mut text = Bytes::new();
        while let Some(&byte) = rest.split_off_first() {
            let escaped = if byte == b'\\' { rest.split_off_first() } else { None };
            match escaped {
                Some(b'\n') => {}
                Some(&escaped) => text.append(&[byte, escaped]),
                None => text.push(byte),
            }
        }
        Part::Literal(self.arena.bytes(&text))
    }

    fn with_spelling(&self, word: Word<'a>, parts: List<'a, Part<'a>>) -> Word<'a> {
        Word { spelling: Bash::BUILT.map(|bash| (bash, self.arena.store(parts))), ..word }
    }

    /// For a word whose text is not in the input as it is to be printed.
    #[inline(always)]
    pub(super) fn spelled_as(&self, word: Word<'a>, text: &'a [u8]) -> Word<'a> {
        if BASH { self.with_spelling(word, List::of(self.arena, Part::Literal(text))) } else { word }
    }

    /// Marks `command` as having stood in braces.
    pub(super) fn group(&self, command: &'a Command<'a>) -> &'a Command<'a> {
        self.node(
            self.written_line(command),
            Kind::List(List::of(self.arena, Step { when: When::Always, command })),
        )
    }

    /// A function's body. Its braces leave no trace unless they hold others, since any body is printed in braces.
    pub(super) fn written_body(&mut self, bash: Bash) -> &'a Command<'a> {
        let was_in_function = self.input.in_function.replace(bash);
        let body = self.command();
        self.input.in_function = was_in_function;
        body.in_braces().filter(|inner| inner.without_redirections().0.in_braces().is_none()).unwrap_or(body)
    }

    /// What `BASH_COMMAND` holds while `simple` runs.
    pub(super) fn written_command(&mut self, simple: &Simple) -> Option<(Bash, &'a [u8])> {
        /// Each command around a substitution prints its text again.
        const FREE_NESTING: u16 = 64;
        let bash = self.settings.personality.witness(Rule::BashVariables)?;
        let mut text = Bytes::new();
        if !self.input.is_halted() {
            layout::push_simple(simple, self.host.names(), &mut text);
        }
        if self.opening.depth > FREE_NESTING {
            self.charge(text.len());
        }
        Some((bash, self.arena.bytes(&text)))
    }
}

impl<'a> Command<'a> {
    /// What a group holds.
    pub(super) fn in_braces(&self) -> Option<&'a Self> {
        match self.kind {
            Kind::List(steps) => steps.only().map(|step| step.command),
            _ => None,
        }
    }

    pub(super) fn without_redirections(&self) -> (&Self, List<'a, Redirection<'a>>) {
        match self.kind {
            Kind::Redirected(inner, redirections) => (inner, redirections),
            _ => (self, List::EMPTY),
        }
    }
}
