//! Compound commands and function definitions.

use super::command::Extent;
use super::token::Keyword;
use super::tree::*;
use super::word::{Context, End};
use super::{Parsed, Parser};
use crate::memory::arena::{Builder, List};
use crate::profile::Bash;
use crate::text::names::{Symbol, is_name};

impl<'a> Parser<'a, '_> {
    /// Returns `None`, having consumed nothing, when a simple command comes next.
    pub(super) fn compound_command(&mut self) -> Parsed<Option<&'a Command<'a>>> {
        let (line, attempt) = (self.input.line, self.attempt());
        let keyword = self.keyword();
        let opening = match keyword {
            None if self.peek() == b'(' => "(",
            None if self.is_bash() => return self.refuse_coprocess().map(|()| None),
            None => return Ok(None),
            Some(Keyword::CloseCondition) if !self.is_bash() => return Ok(None),
            Some(Keyword::OpenBrace) => "{",
            Some(Keyword::If) => "if",
            Some(Keyword::While) => "while",
            Some(Keyword::Until) => "until",
            Some(Keyword::For) => "for",
            Some(Keyword::Select) => "select",
            Some(Keyword::Case) => "case",
            Some(Keyword::Function) => "function",
            Some(Keyword::OpenCondition) => "[[",
            Some(_) => return Err(self.expected("a command")),
        };
        self.open(opening)?;
        self.eat_all(opening);
        let kind = match keyword {
            None => self.parenthesis()?,
            Some(Keyword::OpenBrace) => {
                let body = self.list_until(Keyword::CloseBrace, "}")?;
                self.close();
                return Ok(Some(body));
            }
            Some(Keyword::If) => self.if_clause()?,
            Some(Keyword::While | Keyword::Until) => Kind::Loop {
                repeat: if keyword == Some(Keyword::While) { When::IfTrue } else { When::IfFalse },
                condition: self.compound_list()?,
                body: self.do_group()?,
            },
            Some(Keyword::For) if self.blanks() == b'(' => self.counting_loop()?,
            Some(Keyword::For | Keyword::Select) => {
                let header = self.iteration_header();
                // ash has no `select`, so a script may use the word as a command's name.
                if keyword == Some(Keyword::Select)
                    && !self.is_bash()
                    && (header.is_err() || self.keyword() != Some(Keyword::Do))
                {
                    return self.backtrack(&attempt).map(|()| None);
                }
                let (variable, words) = header?;
                let body = if self.is_bash() { self.do_group_or_braces()? } else { self.do_group()? };
                let iteration = Iteration { variable, words, body };
                if keyword == Some(Keyword::For) { Kind::For(iteration) } else { Kind::Select(iteration) }
            }
            Some(Keyword::Case) => self.case_clause()?,
            Some(Keyword::Function) => {
                let name = self.name(|name| !name.is_empty())?;
                self.function_definition(name, true)?
            }
            Some(_) => Kind::Condition(self.double_bracket()?),
        };
        self.close();
        Ok(Some(self.node(line, kind)))
    }

    fn if_clause(&mut self) -> Parsed<Kind<'a>> {
        let mut steps = Builder::new();
        let mut when = When::Always;
        loop {
            let command = self.compound_list()?;
            steps.push(self.arena, Step { when, command });
            when = match when {
                When::Always => self.expect_keyword(Keyword::Then, "then").map(|()| When::IfTrue)?,
                When::IfTrue if self.eat_keyword(Keyword::Elif) => When::Always,
                When::IfTrue if self.eat_keyword(Keyword::Else) => When::IfFalse,
                _ => return self.expect_keyword(Keyword::Fi, "fi").map(|()| Kind::If(steps.list)),
            };
        }
    }

    fn list_until(&mut self, closer: Keyword, spelling: &str) -> Parsed<&'a Command<'a>> {
        let list = self.compound_list()?;
        self.expect_keyword(closer, spelling).map(|()| list)
    }

    fn do_group(&mut self) -> Parsed<&'a Command<'a>> {
        self.expect_keyword(Keyword::Do, "do")?;
        self.list_until(Keyword::Done, "done")
    }

    fn do_group_or_braces(&mut self) -> Parsed<&'a Command<'a>> {
        if self.eat_keyword(Keyword::OpenBrace) {
            self.list_until(Keyword::CloseBrace, "}")
        } else {
            self.do_group()
        }
    }

    fn name(&mut self, is_valid: fn(&[u8]) -> bool) -> Parsed<Symbol> {
        self.blanks();
        let mark = self.input.mark();
        match self.plain_word() {
            Some(range) if is_valid(self.text_of(range.clone())) => Ok(self.intern_at(range)),
            _ => {
                self.return_to(mark);
                Err(self.expected("a name"))
            }
        }
    }

    /// `name [in word...]` and the separator after it.
    fn iteration_header(&mut self) -> Parsed<(Symbol, List<'a, &'a Word<'a>>)> {
        let variable = self.name(is_name)?;
        let mut words = Builder::new();
        self.linebreak()?;
        if self.eat_keyword(Keyword::In) {
            while self.is_at_word() {
                words.push(self.arena, self.word()?);
            }
        } else {
            words.push(
                self.arena,
                self.quoted_parameter(Name::Special(b'@'), Subscript::All(Joining::Separate)),
            );
        }
        self.separator()?;
        Ok((variable, words.list))
    }

    fn separator(&mut self) -> Parsed<()> {
        self.blanks();
        self.eat(b';');
        self.command_start(Extent::Construct).map(drop)
    }

    fn counting_loop(&mut self) -> Parsed<Kind<'a>> {
        self.expect("((")?;
        let mut clause = |closer| {
            let clause = self.arithmetic(End::Clause)?;
            self.expect(closer).map(|()| clause)
        };
        let clauses = [clause(";")?, clause(";")?, clause("))")?];
        self.separator()?;
        Ok(Kind::Count { clauses, body: self.do_group_or_braces()? })
    }

    fn case_clause(&mut self) -> Parsed<Kind<'a>> {
        let subject = self.required_word(Context::WORD)?;
        self.linebreak()?;
        self.expect_keyword(Keyword::In, "in")?;
        let mut items = Builder::new();
        loop {
            self.linebreak()?;
            if self.eat_keyword(Keyword::Esac) {
                return Ok(Kind::Case(subject, items.list));
            }
            if !self.eat(b'(') && !self.is_at_word() {
                return Err(self.expected("a pattern or esac"));
            }
            let mut patterns = Builder::new();
            loop {
                patterns.push(self.arena, self.required_word(Context::WORD)?);
                if self.blanks() != b'|' {
                    break;
                }
                self.take();
            }
            self.expect(")")?;
            let body = self.list(Extent::Construct)?;
            let after = if self.eat_all(";;&") {
                AfterItem::TestNext
            } else if self.eat_all(";&") {
                AfterItem::RunNext
            } else if self.eat_all(";;") || self.keyword() == Some(Keyword::Esac) {
                AfterItem::Stop
            } else {
                return Err(self.expected(";; or esac"));
            };
            items.push(self.arena, CaseItem { patterns: patterns.list, body, after });
        }
    }

    /// After the name: `()`, which `function` may leave out, and the body.
    pub(super) fn function_definition(&mut self, name: Symbol, has_keyword: bool) -> Parsed<Kind<'a>> {
        self.blanks();
        let mark = self.input.mark();
        if self.eat(b'(') && self.expect(")").is_err() {
            if !has_keyword {
                return Err(super::Failed);
            }
            self.return_to(mark);
        }
        let keyword = self.command_start(Extent::Construct)?;
        if self.is_bash() && keyword.is_none() && self.peek() != b'(' {
            return Err(self.expected("a compound command"));
        }
        let body = match Bash::BUILT {
            Some(bash) => self.written_body(bash)?,
            None => Body::new(self.command()?, self.tree),
        };
        Ok(Kind::Function(name, body))
    }
}
