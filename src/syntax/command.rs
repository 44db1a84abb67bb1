//! Lists and pipelines.
//!
//! ```text
//! list := and_or { ( ; | & | newline ) and_or }
//! and_or := pipeline { ( && | || ) pipeline }
//! pipeline := { ! } command { ( "|" | "|&" ) command }
//! ```

use super::Parser;
use super::scan::Next;
use super::token::Token;
use super::tree::{Command, Kind, Line, Step, When};
use crate::memory::arena::Builder;
use crate::rules::Rule;
use crate::text::trim;

/// How far a list may reach.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Line,
    /// Across lines, up to whatever closes the construct.
    Construct,
}

impl<'a> Parser<'a, '_> {
    /// Moves to where a command could start, substituting aliases.
    pub(super) fn command_start(&mut self, extent: Extent) -> Token {
        loop {
            let token = if extent == Extent::Construct { self.linebreak() } else { self.next() };
            if !self.settings.aliases || self.substitute_aliases(Next::Keyword) == token {
                return token;
            }
        }
    }

    /// A list that may be empty.
    pub(super) fn list(&mut self, extent: Extent) -> &'a Command<'a> {
        let line = self.input.line;
        let mut steps = Builder::new();
        while !self.command_start(extent).ends_list() {
            let start = self.input.position;
            let mut command = self.and_or();
            let separator = self.next();
            if separator == Token::Background {
                command =
                    self.node(self.written_line(command), Kind::Background(command, self.job_text(start)));
            }
            steps.push(self.arena, Step { when: When::Always, command });
            match separator {
                Token::Newline => {}
                Token::Background | Token::Semicolon => self.advance(),
                _ => break,
            }
        }
        steps.list.only().map_or_else(|| self.node(line, Kind::List(steps.list)), |step| step.command)
    }

    pub(super) fn compound_list(&mut self) -> &'a Command<'a> {
        let list = self.list(Extent::Construct);
        if list.is_empty() {
            self.expected_command();
        }
        list
    }

    pub(super) fn list_until(&mut self, closer: Token) -> &'a Command<'a> {
        let list = self.compound_list();
        self.expect(closer);
        list
    }

    #[cold]
    pub(super) fn expected_command(&mut self) {
        self.expected(b"a command");
    }

    pub(super) fn job_text(&self, start: usize) -> &'a [u8] {
        const LONGEST: usize = 500;
        self.arena.bytes(trim(self.text_of(start..self.input.position.min(start + LONGEST))))
    }

    fn and_or(&mut self) -> &'a Command<'a> {
        let line = self.input.line;
        let mut steps = Builder::new();
        let mut when = When::Always;
        loop {
            let command = self.pipeline();
            let next = match self.next() {
                Token::And => When::IfTrue,
                Token::Or => When::IfFalse,
                _ if when == When::Always => return command,
                _ => When::Always,
            };
            steps.push(self.arena, Step { when, command });
            if next == When::Always {
                return self.node(line, Kind::List(steps.list));
            }
            when = next;
            self.advance();
            self.command_start(Extent::Construct);
        }
    }

    /// Like the two rules below, it starts at a token that has been recognised.
    pub(super) fn pipeline(&mut self) -> &'a Command<'a> {
        let (line, start) = (self.input.line, self.input.position);
        let mut negations = 0u32;
        while self.input.token == Token::Bang {
            negations = negations.wrapping_add(1);
            self.advance();
            self.command_start(Extent::Line);
        }
        let may_be_empty = negations > 0 && self.follows(Rule::NegationStandsAlone);
        let command = match self
            .settings
            .personality
            .witness(Rule::TimeAndCoproc)
            .and_then(|bash| self.bash_pipeline(bash, may_be_empty))
        {
            Some(command) => command,
            None => self.stages(line, start),
        };
        match command.kind {
            _ if negations % 2 == 1 => self.node(line, Kind::Not(command)),
            // Two leave a status as it is. With no command they are kept, or a listing would not read back.
            Kind::List(list) if may_be_empty && list.is_empty() => {
                let negated = self.node(line, Kind::Not(command));
                self.node(line, Kind::Not(negated))
            }
            _ => command,
        }
    }

    fn stages(&mut self, line: Line, start: usize) -> &'a Command<'a> {
        let mut stages = Builder::new();
        let command = loop {
            let command = self.command();
            let is_last = self.next() != Token::Pipe;
            if is_last && stages.list.is_empty() {
                break command;
            }
            stages.push(self.arena, Step { when: When::Always, command });
            if is_last {
                break self.node(line, Kind::Pipeline(stages.list));
            }
            if self.is_at_pipe_of_both() {
                self.eat_all(b"|&");
            } else {
                self.advance();
            }
            self.command_start(Extent::Construct);
        };
        if self.settings.job_texts {
            self.node(line, Kind::Foreground(command, self.job_text(start)))
        } else {
            command
        }
    }

    #[inline(always)]
    pub(super) fn command(&mut self) -> &'a Command<'a> {
        if let Some(bash) = self.settings.personality.witness(Rule::TimeAndCoproc)
            && self.eat_word(b"coproc")
        {
            return self.coprocess(bash);
        }
        match self.input.token {
            Token::Word => self.simple_command(),
            token => self.compound_command(token),
        }
    }
}
