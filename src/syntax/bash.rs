//! The grammar that only bash has. Most of it would change a script for ash, and waits for the name `bash`.

use super::command::Extent;
use super::input::END;
use super::tree::*;
use super::word::{Context, End};
use super::{Parsed, Parser};
use crate::memory::arena::{Builder, List};
use crate::profile::{BASH, Bash};
use crate::text::names::{Symbol, is_name};
use crate::text::{index_in, position};

/// The words that are reserved under the name `bash`, beside those of `is_reserved_word`.
pub fn is_bash_reserved_word(word: &[u8]) -> bool {
    index_in("time coproc", word).is_some()
}

impl<'a> Parser<'a, '_> {
    #[inline(always)]
    pub(super) fn is_bash(&self) -> bool {
        BASH && self.settings.bash.is_some()
    }

    /// Consumes `word` if it comes next, whole and unquoted.
    fn eat_word(&mut self, word: &str) -> bool {
        let (first, mark) = (self.blanks(), self.input.mark());
        let found = word.as_bytes().first() == Some(&first)
            && self.plain_word().is_some_and(|range| self.text_of(range) == word.as_bytes());
        if !found {
            self.return_to(mark);
        }
        found
    }

    /// `time [-p] [--] pipeline`, if that comes next.
    pub(super) fn timed_pipeline(&mut self, bash: Bash) -> Parsed<Option<&'a Command<'a>>> {
        let line = self.input.line;
        if !self.eat_word("time") {
            return Ok(None);
        }
        self.open("time")?;
        let format = if self.eat_word("-p") { TimeFormat::Posix } else { TimeFormat::Variable };
        let format = if self.eat_word("--") { TimeFormat::Posix } else { format };
        self.command_start(Extent::Line)?;
        let command = match self.missing_pipeline() {
            Some(nothing) => nothing,
            None => self.pipeline()?,
        };
        self.close();
        Ok(Some(self.node(line, Kind::Time(bash, format, command))))
    }

    /// `!` and `time` may stand alone.
    pub(super) fn missing_pipeline(&mut self) -> Option<&'a Command<'a>> {
        matches!(self.peek(), END | b'\n' | b';').then(|| self.node(self.input.line, Kind::List(List::EMPTY)))
    }

    pub(super) fn refuse_coprocess(&mut self) -> Parsed<()> {
        if self.eat_word("coproc") { Err(self.fail("coproc is not supported")) } else { Ok(()) }
    }

    /// Whether `|&` comes next. For ash, `|&>` is a pipe and then `&>`.
    pub(super) fn is_at_pipe_of_both(&mut self) -> bool {
        BASH && self.peek() == b'|' && self.is_at("|&") && (self.is_bash() || !self.is_at("|&>"))
    }

    /// Adds the `2>&1` that a `|&` after a command stands for.
    #[inline(always)]
    pub(super) fn pipe_errors(&mut self, redirections: &mut Builder<'a, Redirection<'a>>) {
        if BASH && self.is_at_pipe_of_both() {
            let one = Word { parts: List::of(self.arena, Part::Literal(b"1")), traits: Traits::NONE };
            let operand = self.arena.later(self.arena.store(one)).0;
            let copy = Redirection { descriptor: 2, variable: None, action: Action::CopyOutput, operand };
            redirections.push(self.arena, copy);
        }
    }

    /// Consumes the `{name}` of `{name}>file`, if that comes next.
    pub(super) fn descriptor_variable(&mut self, bash: Bash) -> Parsed<Option<(Bash, Symbol)>> {
        let mark = self.input.mark();
        if let Some(word) = self.plain_word()
            && matches!(self.peek(), b'<' | b'>')
            && !self.is_at_word()
            && let [b'{', name @ .., b'}'] = self.text_of(word.clone())
        {
            if is_name(name) {
                return Ok(Some((bash, self.intern_at(word.start + 1..word.end - 1))));
            }
            if name.ends_with(b"]") && is_name(crate::text::split_once(name, b'[').0) {
                return Err(self.fail("a descriptor in an array, as in {name[0]}>, is not supported"));
            }
        }
        self.return_to(mark);
        Ok(None)
    }

    /// After `${name`: the operations that ash lacks.
    pub(super) fn bash_operation(&mut self, bash: Bash) -> Parsed<Option<Operation<'a>>> {
        let byte = self.peek();
        if let Some(index) = self.eat_one_of(b"^,~") {
            let change = [CaseChange::Upper, CaseChange::Lower, CaseChange::Toggle][index % 3];
            let is_for_all = self.eat(byte);
            let pattern = self.word_in(Context { end: End::Brace, ..Context::WORD })?;
            return Ok(Some(Operation::Case { bash, change, is_for_all, pattern }));
        }
        let is_transform = self.eat(b'@') && position(b"QEUuLaAKkP", self.peek()).is_some();
        Ok(is_transform.then(|| Operation::Transform(bash, self.take())))
    }

    /// Whether the `${` that is open stands in double quotes, rather than in a here-document.
    pub(super) fn is_in_string(&self) -> bool {
        self.openings
            .iter()
            .rfind(|opening| opening.text != "${")
            .is_some_and(|outer| outer.text == super::STRING)
    }

    /// Whether `[subscript]=` comes next, as in an operand of `declare`.
    pub(super) fn is_at_assigned_subscript(&mut self) -> Parsed<bool> {
        let attempt = self.attempt();
        let found = self.assigned_subscript().is_some();
        self.backtrack(&attempt).map(|()| found)
    }

    /// In a here-document's delimiter, copies to `pending` the substitution that comes next, as it is written.
    pub(super) fn copy_substitution(&mut self) -> Parsed<bool> {
        let (closer, opener) = match () {
            _ if self.is_at("$(") => (")", b'('),
            _ if self.is_at("${") => ("}", b'{'),
            _ if self.is_at("`") => ("`", END),
            _ => return Ok(false),
        };
        let (mark, mut depth) = (self.input.mark(), usize::from(opener == END));
        self.take();
        loop {
            match self.take() {
                END => return Err(self.expected(closer)),
                byte if byte == opener => depth += 1,
                byte if closer.as_bytes() == [byte] && depth == 1 => break,
                byte if closer.as_bytes() == [byte] => depth -= 1,
                _ => {}
            }
        }
        self.pending.append(self.input.since(mark));
        Ok(true)
    }
}
