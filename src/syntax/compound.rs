//! Compound commands.

use super::Parser;
use super::command::Extent;
use super::scan::Next;
use super::token::Token;
use super::tree::*;
use super::word::End;
use crate::memory::arena::{Builder, List};
use crate::rules::Rule;
use crate::text::names::{Symbol, is_name};

fn is_closed_bracket(command: &Command) -> bool {
    matches!(command.kind, Kind::Simple(simple) if simple.words.into_iter().any(|word| word.literal() == Some(b"]]")))
}

impl<'a> Parser<'a, '_> {
    /// The command that starts with `token`, which may turn out to be a simple one.
    pub(super) fn compound_command(&mut self, token: Token) -> &'a Command<'a> {
        if !token.starts_compound_command() {
            // For ash, `]]` is an ordinary word.
            if !token.starts_redirection()
                && (token != Token::CloseCondition || self.follows(Rule::StrictReservedWords))
            {
                self.expected_command();
            }
            return self.simple_command();
        }
        let (line, attempt) = (self.input.line, self.attempt());
        if token == Token::OpenCondition && self.follows(Rule::DoubleBracketIsBuiltin) {
            let command = self.simple_command();
            if is_closed_bracket(command) {
                return command;
            }
            // What ash cannot parse, such as parentheses, is still read as grammar.
            self.retry(&attempt);
            self.next();
        }
        let outer = self.open(token);
        self.advance();
        let command = 'command: {
            let kind = match token {
                Token::OpenBrace => {
                    let inner = self.list_until(Token::CloseBrace);
                    break 'command self.keeps_spelling().map_or(inner, |_| self.group(inner));
                }
                Token::If => self.if_clause(),
                Token::While | Token::Until => Kind::Loop {
                    repeat: if token == Token::While { When::IfTrue } else { When::IfFalse },
                    condition: self.compound_list(),
                    body: self.loop_body(false),
                },
                Token::For | Token::Select => {
                    let first = self.next_operand();
                    if token == Token::For && first == Token::OpenParenthesis {
                        let kind = self.counting_loop();
                        break 'command self.node(line, kind);
                    }
                    let (variable, words) = self.iteration_header();
                    // ash has no `select`, so a script may use the word as a command's name.
                    if token == Token::Select
                        && !self.follows(Rule::StrictReservedWords)
                        && self.next() != Token::Do
                    {
                        self.close(outer);
                        self.retry(&attempt);
                        return self.simple_command();
                    }
                    let iteration = Iteration {
                        variable,
                        words,
                        body: self.loop_body(self.follows(Rule::BracesAsLoopBody)),
                    };
                    if token == Token::For { Kind::For(iteration) } else { Kind::Select(iteration) }
                }
                Token::Case => self.case_clause(),
                Token::Function => {
                    let name = self.name(false);
                    break 'command self.function_definition(name, line, true);
                }
                Token::OpenCondition => Kind::Condition(self.double_bracket()),
                _ => self.parenthesis(),
            };
            let is_late = self.follows(Rule::LinesAreTakenLate)
                && matches!(kind, Kind::Subshell(_) | Kind::Condition(_) | Kind::Arithmetic(_));
            self.node(if is_late { self.input.line } else { line }, kind)
        };
        self.close(outer);
        let line = if self.follows(Rule::LinesAreTakenLate) { self.input.line } else { line };
        // A reserved word may come next, and so may an alias.
        self.skip_to_token();
        self.substitute_aliases(Next::Keyword);
        let mut redirections = Builder::new();
        while self.next_operand().starts_redirection() {
            self.redirection(&mut redirections);
        }
        self.pipe_errors(&mut redirections);
        if redirections.list.is_empty() {
            command
        } else {
            self.node(line, Kind::Redirected(command, redirections.list))
        }
    }

    fn if_clause(&mut self) -> Kind<'a> {
        let mut steps = Builder::new();
        let mut when = When::Always;
        loop {
            let command = self.compound_list();
            steps.push(self.arena, Step { when, command });
            when = match when {
                When::Always => {
                    self.expect(Token::Then);
                    When::IfTrue
                }
                When::IfTrue => {
                    if self.eat_token(Token::Elif) {
                        When::Always
                    } else if self.eat_token(Token::Else) {
                        When::IfFalse
                    } else {
                        break;
                    }
                }
                When::IfFalse => break,
            };
        }
        self.expect(Token::Fi);
        Kind::If(steps.list)
    }

    fn loop_body(&mut self, allows_braces: bool) -> &'a Command<'a> {
        if allows_braces && self.eat_token(Token::OpenBrace) {
            return self.list_until(Token::CloseBrace);
        }
        self.expect(Token::Do);
        self.list_until(Token::Done)
    }

    /// A function's name may be any word without quoting.
    fn name(&mut self, is_variable: bool) -> Symbol {
        self.skip_to_operand();
        if self.follows(Rule::NamesAreCheckedLate) {
            return self.unchecked_name();
        }
        let mark = self.input.mark();
        let range = self.plain_word().unwrap_or_default();
        if range.is_empty() || is_variable && !is_name(self.text_of(range.clone())) {
            self.return_to(mark);
            self.expected(b"a name");
        }
        self.intern_at(range)
    }

    /// `name [in word...]` and the separator after it.
    fn iteration_header(&mut self) -> (Symbol, List<'a, Word<'a>>) {
        let variable = self.name(true);
        let mut words = Builder::new();
        if self.linebreak() == Token::In {
            self.advance();
            while self.next_operand().is_word() {
                words.push(self.arena, self.argument(End::Word));
            }
        } else {
            let arguments = self.quoted_parameter(Name::Special(b'@'), Some(Joining::Separate));
            words.push(self.arena, self.spelled_as(arguments, b"\"$@\""));
        }
        self.separator();
        (variable, words.list)
    }

    fn separator(&mut self) {
        self.eat_token(Token::Semicolon);
        self.command_start(Extent::Construct);
    }

    fn counting_loop(&mut self) -> Kind<'a> {
        self.expect_bytes(Token::OpenArithmetic);
        let clauses = [
            self.clause(Token::Semicolon),
            self.clause(Token::Semicolon),
            self.clause(Token::CloseArithmetic),
        ];
        self.separator();
        Kind::Count { clauses, body: self.loop_body(true) }
    }

    fn clause(&mut self, closer: Token) -> &'a Arithmetic<'a> {
        // bash shows a clause from its first character on.
        while self.keeps_spelling().is_some() && self.eat_one_of(b" \t") {}
        let clause = self.arithmetic(End::Clause);
        self.expect_bytes(closer);
        clause
    }

    fn case_clause(&mut self) -> Kind<'a> {
        let subject = self.required_word();
        self.linebreak();
        self.expect(Token::In);
        let mut items = Builder::new();
        loop {
            match self.linebreak() {
                Token::OpenParenthesis => self.advance(),
                token if token.is_word() && token != Token::Esac => {}
                _ => break,
            }
            let mut patterns = Builder::new();
            loop {
                patterns.push(self.arena, *self.required_word());
                if !self.eat_token(Token::Pipe) {
                    break;
                }
            }
            self.expect(Token::CloseParenthesis);
            let body = self.list(Extent::Construct);
            let after = if self.eat_token(Token::Stop) || self.next() == Token::Esac {
                AfterItem::Stop
            } else if self.eat_token(Token::RunNext) {
                AfterItem::RunNext
            } else if self.eat_token(Token::TestNext) {
                AfterItem::TestNext
            } else {
                self.expected(b";; or esac");
                break;
            };
            items.push(self.arena, CaseItem { patterns: patterns.list, body, after });
        }
        if !self.eat_token(Token::Esac) {
            self.expected(b"a pattern or esac");
        }
        Kind::Case(subject, items.list)
    }
}
