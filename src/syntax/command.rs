//! Lists and pipelines.
//!
//! ```text
//! list := and_or { ( ; | & | newline ) and_or }
//! and_or := pipeline { ( && | || ) pipeline }
//! pipeline := { ! } command { ( "|" | "|&" ) command }
//! ```

use super::input::{END, Mark};
use super::token::{Keyword, Next};
use super::tree::{Command, Kind, Line, Step, When};
use super::{Parsed, Parser};
use crate::memory::arena::Builder;
use crate::text::trim;

/// How far a list may reach.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Line,
    /// Across lines, up to whatever closes the construct.
    Construct,
}

impl<'a> Parser<'a, '_> {
    /// Moves to where a command could start, substituting aliases. Returns the reserved word there.
    pub(super) fn command_start(&mut self, extent: Extent) -> Parsed<Option<Keyword>> {
        loop {
            if extent == Extent::Construct {
                self.linebreak()?;
            }
            let keyword = self.keyword();
            if keyword.is_some() || !self.settings.aliases || !self.substitute_aliases(Next::Keyword) {
                return Ok(keyword);
            }
        }
    }

    /// A list that may be empty.
    pub(super) fn list(&mut self, extent: Extent) -> Parsed<&'a Command<'a>> {
        let line = self.input.line;
        let mut steps = Builder::new();
        while !self.command_start(extent)?.is_some_and(Keyword::ends_list)
            && !matches!(self.peek(), END | b'\n' | b')' | b';')
        {
            let mark = self.input.mark();
            let mut command = self.and_or()?;
            let separated = match self.blanks() {
                b'&' => {
                    command = self.node(command.line, Kind::Background(command, self.job_text(mark)));
                    self.eat(b'&')
                }
                b';' => !self.is_at(";;") && !self.is_at(";&") && self.eat(b';'),
                next => next == b'\n',
            };
            steps.push(self.arena, Step { when: When::Always, command });
            if !separated {
                break;
            }
        }
        Ok(self.join(line, &steps))
    }

    pub(super) fn compound_list(&mut self) -> Parsed<&'a Command<'a>> {
        let list = self.list(Extent::Construct)?;
        if list.is_empty() { Err(self.expected("a command")) } else { Ok(list) }
    }

    fn join(&self, line: Line, steps: &Builder<'a, Step<'a>>) -> &'a Command<'a> {
        steps.list.only().map_or_else(|| self.node(line, Kind::List(steps.list)), |step| step.command)
    }

    fn job_text(&self, mark: Mark) -> &'a [u8] {
        const LONGEST: usize = 500;
        let text = trim(self.input.since(mark));
        self.arena.bytes(text.get(..LONGEST).unwrap_or(text))
    }

    fn and_or(&mut self) -> Parsed<&'a Command<'a>> {
        let line = self.input.line;
        let mut steps = Builder::new();
        let mut when = When::Always;
        loop {
            let command = self.pipeline()?;
            let next = match self.blanks() {
                b'&' if self.eat_all("&&") => When::IfTrue,
                b'|' if self.eat_all("||") => When::IfFalse,
                _ if when == When::Always => return Ok(command),
                _ => When::Always,
            };
            steps.push(self.arena, Step { when, command });
            if next == When::Always {
                return Ok(self.join(line, &steps));
            }
            when = next;
            self.command_start(Extent::Construct)?;
        }
    }

    pub(super) fn pipeline(&mut self) -> Parsed<&'a Command<'a>> {
        let (line, mark) = (self.input.line, self.input.mark());
        let mut negations = 0;
        while self.peek() == b'!' && self.eat_keyword(Keyword::Bang) {
            // Two in a row still turn any failure into 1.
            negations = negations % 2 + 1;
            self.command_start(Extent::Line)?;
        }
        let mut command = None;
        if let Some(bash) = self.settings.bash {
            command = if negations > 0 { self.missing_pipeline() } else { None };
            if command.is_none() {
                command = self.timed_pipeline(bash)?;
            }
        }
        let mut command = match command {
            Some(command) => command,
            None => self.stages(line, mark)?,
        };
        for _ in 0..negations {
            command = self.node(line, Kind::Not(command));
        }
        Ok(command)
    }

    fn stages(&mut self, line: Line, mark: Mark) -> Parsed<&'a Command<'a>> {
        let mut command = self.command()?;
        let mut stages = Builder::new();
        while self.blanks() == b'|' && !self.is_at("||") {
            if self.is_at_pipe_of_both() {
                self.eat_all("|&");
            } else {
                self.take();
            }
            stages.push(self.arena, Step { when: When::Always, command });
            self.command_start(Extent::Construct)?;
            command = self.command()?;
        }
        if !stages.list.is_empty() {
            stages.push(self.arena, Step { when: When::Always, command });
            command = self.node(line, Kind::Pipeline(stages.list));
        }
        if self.settings.job_texts {
            command = self.node(line, Kind::Foreground(command, self.job_text(mark)));
        }
        Ok(command)
    }

    pub(super) fn command(&mut self) -> Parsed<&'a Command<'a>> {
        let line = self.input.line;
        let Some(command) = self.compound_command()? else { return self.simple_command() };
        let mut redirections = Builder::new();
        while self.redirection(&mut redirections)? {}
        self.pipe_errors(&mut redirections);
        Ok(if redirections.list.is_empty() {
            command
        } else {
            self.node(line, Kind::Redirected(command, redirections.list))
        })
    }
}
