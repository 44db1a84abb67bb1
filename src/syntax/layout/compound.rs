//! Compound commands and function definitions.

use super::{Form, MAX_LEVEL, Printer, Setting};
use crate::memory::arena::List;
use crate::syntax::tree::*;

impl<'p> Printer<'p> {
    pub(super) fn command(&mut self, command: &'p Command<'p>) {
        if self.gives_up() {
            return;
        }
        match &command.kind {
            Kind::Simple(simple) => self.simple(simple),
            Kind::List(steps) => match command.in_braces() {
                Some(inner) => self.group(inner),
                None => self.steps(*steps),
            },
            Kind::Pipeline(stages) => self.pipeline(*stages),
            Kind::Not(inner) => self.prefixed(b"! ", inner),
            Kind::Time(_, TimeFormat::Variable, inner) => self.prefixed(b"time ", inner),
            Kind::Time(_, TimeFormat::Posix, inner) => self.prefixed(b"time -p ", inner),
            Kind::Foreground(inner, _) => self.command(inner),
            Kind::Background(inner, _) => {
                self.command(inner);
                self.put(b" &");
            }
            // Before a simple command, a name would be read as its first word.
            Kind::Coprocess(_, _, Command { kind: Kind::Simple(simple), .. }, _) => {
                self.simple_coprocess(simple)
            }
            Kind::Coprocess(_, name, inner, _) => {
                self.put(b"coproc ");
                self.name(*name);
                self.prefixed(b" ", inner);
            }
            Kind::Subshell(inner) => {
                self.prefixed(b"( ", inner);
                self.write_documents();
                self.put(b" )");
            }
            Kind::Redirected(inner, redirections) => {
                self.command(inner);
                self.redirections(*redirections);
            }
            Kind::If(steps) => self.if_clause(*steps),
            Kind::Loop { repeat, condition, body } => {
                self.prefixed(if *repeat == When::IfTrue { b"while " } else { b"until " }, condition);
                self.terminate(condition);
                self.put(b" do");
                self.loop_body(body);
            }
            Kind::For(iteration) | Kind::Select(iteration) => {
                self.heading(command);
                self.put(b";");
                self.line(b"do");
                self.loop_body(iteration.body);
            }
            Kind::Count { clauses, body } => {
                for (index, clause) in clauses.iter().enumerate() {
                    self.put(if index == 0 { b"for ((" } else { b"; " });
                    self.word(clause.text);
                }
                self.put(b"))");
                self.line(b"do");
                self.loop_body(body);
            }
            Kind::Case(_, items) => {
                self.heading(command);
                self.case_items(*items);
            }
            Kind::Condition(condition) => {
                self.put(b"[[ ");
                self.condition(condition);
                self.put(b" ]]");
            }
            Kind::Arithmetic(arithmetic) => {
                self.put(b"((");
                self.word(arithmetic.text);
                self.put(b"))");
            }
            Kind::Function(name, body) => {
                self.put(b"function ");
                self.name(*name);
                self.put(b" ");
                self.function(body.command());
            }
        }
    }

    fn prefixed(&mut self, prefix: &[u8], command: &'p Command<'p>) {
        self.put(prefix);
        self.command(command);
    }

    /// The first line of `for`, `select` or `case`.
    pub(super) fn heading(&mut self, command: &'p Command<'p>) {
        match &command.kind {
            Kind::For(iteration) | Kind::Select(iteration) => {
                self.put(if matches!(command.kind, Kind::For(_)) { b"for " } else { b"select " });
                self.name(iteration.variable);
                self.put(b" in ");
                self.words(iteration.words, b" ");
            }
            Kind::Case(subject, _) => {
                self.put(b"case ");
                self.word(subject);
                self.put(b" in ");
            }
            _ => {}
        }
    }

    /// `body` on lines of its own, one level further in.
    pub(super) fn block(&mut self, body: &'p Command<'p>) {
        self.level += 1;
        self.line(b"");
        self.command(body);
        self.level -= 1;
    }

    fn loop_body(&mut self, body: &'p Command<'p>) {
        self.block(body);
        self.terminate(body);
        self.line(b"done");
    }

    /// bash shows `elif` as an `if` inside `else`. A long chain of those would nest too deeply to read back.
    fn if_clause(&mut self, steps: List<'p, Step<'p>>) {
        let outer_level = self.level;
        for (index, step) in steps.into_iter().enumerate() {
            match step.when {
                When::Always if index == 0 => self.put(b"if "),
                When::Always if self.level >= MAX_LEVEL => self.line(b"elif "),
                When::Always => {
                    self.line(b"else");
                    self.level += 1;
                    self.line(b"if ");
                }
                When::IfTrue => self.put(b" then"),
                When::IfFalse => self.line(b"else"),
            }
            if step.when == When::Always {
                self.command(step.command)
            } else {
                self.block(step.command)
            }
            self.terminate(step.command);
        }
        while self.level > outer_level {
            self.line(b"fi;");
            self.level -= 1;
        }
        self.line(b"fi");
    }

    fn case_items(&mut self, items: List<'p, CaseItem<'p>>) {
        self.level += 1;
        for item in items {
            let looks_like_end = item.patterns.first().is_some_and(|word| word.literal() == Some(b"esac"));
            self.line(if looks_like_end { b"(" } else { b"" });
            self.words(item.patterns, b" | ");
            self.put(b")");
            if item.body.is_empty() {
                self.put(b"\n")
            } else {
                self.block(item.body)
            }
            self.line(item.after.text().as_bytes());
        }
        self.level -= 1;
        self.line(b"esac");
    }

    fn condition(&mut self, condition: &'p Condition<'p>) {
        if self.gives_up() {
            return;
        }
        match *condition {
            Condition::Word(word) => self.primary(b"-n", word),
            Condition::Unary(_, operator, word) => self.primary(operator, word),
            Condition::Binary(left, _, operator, right) => {
                self.word(left);
                self.put(b" ");
                self.primary(operator, right);
            }
            Condition::Not(inner) => {
                self.put(b"! ");
                self.condition(inner);
            }
            Condition::Chain(when, links) => {
                let has_parentheses = links.only().is_some();
                for (index, link) in links.into_iter().enumerate() {
                    match (index, when) {
                        (0, _) if has_parentheses => self.put(b"( "),
                        (0, _) => {}
                        (_, When::IfTrue) => self.put(b" && "),
                        _ => self.put(b" || "),
                    }
                    self.condition(link);
                }
                if has_parentheses {
                    self.put(b" )");
                }
            }
        }
    }

    fn primary(&mut self, operator: &[u8], operand: &'p Word<'p>) {
        self.put(operator);
        self.put(b" ");
        self.word(operand);
    }

    /// From the `()` on. Only the redirections of braces stand outside the braces that every body is given.
    pub(super) fn function(&mut self, body: &'p Command<'p>) {
        // An exported function's own braces are not indented, and its first command shares their line.
        let is_outermost_export = self.form == Form::Exported && self.setting == Setting::Heading;
        let outer = core::mem::replace(&mut self.setting, Setting::Function);
        self.put(b"() ");
        if is_outermost_export {
            self.put(b"{  ");
        } else {
            self.line(b"{ ");
        }
        self.level += 1;
        if !is_outermost_export {
            self.line(b"");
        }
        let (inner, mut redirections) = body.without_redirections();
        match inner.in_braces() {
            Some(commands) => self.command(commands),
            None => {
                self.command(body);
                redirections = List::EMPTY;
            }
        }
        self.level -= 1;
        if is_outermost_export {
            self.write_documents();
            self.put(b"\n}");
        } else {
            self.line(b"}");
        }
        self.follows_document = false;
        self.redirections(redirections);
        self.setting = outer;
    }
}
