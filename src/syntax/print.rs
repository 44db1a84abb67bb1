//! The syntax tree as text: one node a line, with its children indented below it.

use super::tree::*;
use crate::cond::report::show;
use crate::memory::arena::List;
use crate::memory::stack;
use crate::memory::vector::Bytes;
use crate::pattern::Extent;
use crate::profile::{ARRAYS, BASH, WORD_EVAL};
use crate::text::enum_with_texts;
use crate::text::names::{Names, Symbol};
use crate::text::number::push_decimal;

pub fn print(command: &Command, names: &Names, out: &mut Bytes) {
    Printer { names, out }.command(0, command);
    out.push(b'\n');
}

struct Printer<'p> {
    names: &'p Names,
    out: &'p mut Bytes,
}

enum_with_texts! {
    #[derive(Clone, Copy)]
    pub enum Label {
        And = "and",
        Arithmetic = "arithmetic",
        Array = "array",
        Assignment = "assignment",
        Background = "background",
        Case = "case",
        Command = "command",
        Condition = "condition",
        Element = "element",
        For = "for",
        Function = "function",
        If = "if",
        IfFalse = "if false",
        IfTrue = "if true",
        Item = "item",
        Job = "job",
        Length = "length",
        List = "list",
        Literal = "literal",
        Not = "not",
        Offset = "offset",
        Operation = "operation",
        Or = "or",
        Parameter = "parameter",
        Pipeline = "pipeline",
        Primary = "primary",
        Quoted = "quoted",
        Redirected = "redirected",
        Redirection = "redirection",
        Select = "select",
        Splice = "splice",
        Subscript = "subscript",
        Subshell = "subshell",
        Substitution = "substitution",
        Until = "until",
        While = "while",
        Word = "word",
    }
}

impl Printer<'_> {
    /// Starts a line, and returns the depth of the node's children.
    fn node(&mut self, depth: usize, label: Label) -> usize {
        if depth > 0 {
            self.out.push(b'\n');
        }
        for _ in 0..depth {
            self.out.append(b"  ");
        }
        self.out.append(label.text().as_bytes());
        depth + 1
    }

    fn detail(&mut self, text: &[u8]) {
        self.out.push(b' ');
        show(self.out, text);
    }

    /// Adds an operator that is spelled in two pieces.
    fn operator(&mut self, first: &str, second: &str) {
        self.detail(&Bytes::of_both(first.as_bytes(), second.as_bytes()));
    }

    /// Adds an operator such as `#`, which has a second meaning as `##`.
    fn single_or_double(&mut self, operator: &str, is_double: bool) {
        self.operator(operator, if is_double { operator } else { "" });
    }

    fn symbol(&mut self, symbol: Symbol) {
        self.detail(self.names.text(symbol));
    }

    fn number(&mut self, number: i64) {
        self.out.push(b' ');
        push_decimal(self.out, number);
    }

    fn command(&mut self, depth: usize, command: &Command) {
        let label = match command.kind {
            Kind::Simple(_) => Label::Command,
            Kind::List(_) => Label::List,
            Kind::Pipeline(_) => Label::Pipeline,
            Kind::Not(_) => Label::Not,
            Kind::Time(..) | Kind::Coprocess(..) => Label::Job,
            Kind::Background(..) => Label::Background,
            Kind::Foreground(..) => Label::Job,
            Kind::Subshell(_) => Label::Subshell,
            Kind::Redirected(..) => Label::Redirected,
            Kind::If(_) => Label::If,
            Kind::Loop { repeat: When::IfTrue, .. } => Label::While,
            Kind::Loop { .. } => Label::Until,
            Kind::For(_) | Kind::Count { .. } => Label::For,
            Kind::Select(_) => Label::Select,
            Kind::Case(..) => Label::Case,
            Kind::Condition(_) => Label::Condition,
            Kind::Arithmetic(_) => Label::Arithmetic,
            Kind::Function(..) => Label::Function,
        };
        let depth = self.node(depth, label);
        if BASH && let Kind::Time(_, format, _) = command.kind {
            self.detail(if format == TimeFormat::Posix { b"time-p" } else { b"time" });
        }
        if stack::is_exhausted() {
            return self.detail(b"...");
        }
        let last = match &command.kind {
            Kind::Simple(simple) => {
                for assignment in simple.assignments {
                    let depth = self.node(depth, Label::Assignment);
                    self.symbol(assignment.symbol);
                    self.element(depth, assignment.element);
                }
                self.words(depth, simple.words);
                return self.redirections(depth, simple.redirections);
            }
            Kind::List(steps) | Kind::Pipeline(steps) | Kind::If(steps) => {
                for step in *steps {
                    let depth = match step.when {
                        When::Always => depth,
                        When::IfTrue => self.node(depth, Label::IfTrue),
                        When::IfFalse => self.node(depth, Label::IfFalse),
                    };
                    self.command(depth, step.command);
                }
                return;
            }
            Kind::Not(body)
            | Kind::Background(body, _)
            | Kind::Foreground(body, _)
            | Kind::Time(_, _, body)
            | Kind::Coprocess(_, _, body, _)
            | Kind::Subshell(body) => body,
            Kind::Redirected(body, redirections) => {
                self.redirections(depth, *redirections);
                body
            }
            Kind::Loop { condition, body, .. } => {
                self.command(depth, condition);
                body
            }
            Kind::For(iteration) | Kind::Select(iteration) => {
                self.symbol(iteration.variable);
                self.words(depth, iteration.words);
                iteration.body
            }
            Kind::Count { clauses, body } => {
                for clause in clauses {
                    self.word(depth, clause.text);
                }
                body
            }
            Kind::Case(subject, items) => {
                self.word(depth, subject);
                for item in *items {
                    let depth = self.node(depth, Label::Item);
                    self.detail(item.after.text().as_bytes());
                    self.words(depth, item.patterns);
                    self.command(depth, item.body);
                }
                return;
            }
            Kind::Condition(condition) => return self.condition(depth, condition),
            Kind::Arithmetic(arithmetic) => return self.word(depth, arithmetic.text),
            Kind::Function(name, body) => {
                self.symbol(*name);
                body.command()
            }
        };
        self.command(depth, last);
    }

    fn redirections(&mut self, depth: usize, redirections: List<Redirection>) {
        for redirection in redirections {
            let depth = self.node(depth, Label::Redirection);
            match redirection.variable {
                Some((_, variable)) => self.symbol(variable.symbol),
                None => self.number(redirection.descriptor.into()),
            }
            self.detail(redirection.action.spelling());
            if let Some(subscript) = redirection.variable.and_then(|(_, variable)| variable.subscript) {
                self.labelled(depth, Label::Subscript, subscript.text);
            }
            self.word(depth, redirection.operand.get());
        }
    }

    fn element(&mut self, depth: usize, element: &Element) {
        self.detail(element.update.text().as_bytes());
        if ARRAYS && let Some(subscript) = element.subscript {
            self.labelled(depth, Label::Subscript, subscript.text);
        }
        self.word(depth, element.value);
    }

    fn condition(&mut self, depth: usize, condition: &Condition) {
        match condition {
            Condition::Word(word) => self.word(depth, word),
            Condition::Unary(_, spelling, last) | Condition::Binary(_, _, spelling, last) => {
                let depth = self.node(depth, Label::Primary);
                self.detail(spelling);
                if let Condition::Binary(first, ..) = condition {
                    self.word(depth, first);
                }
                self.word(depth, last);
            }
            Condition::Not(inner) => {
                let depth = self.node(depth, Label::Not);
                self.condition(depth, inner);
            }
            Condition::Chain(when, links) => {
                let depth = self.node(depth, if *when == When::IfTrue { Label::And } else { Label::Or });
                for link in *links {
                    self.condition(depth, link);
                }
            }
        }
    }

    fn words(&mut self, depth: usize, words: List<Word>) {
        for word in words {
            self.word(depth, word);
        }
    }

    fn word(&mut self, depth: usize, word: &Word) {
        self.labelled(depth, Label::Word, word);
    }

    fn labelled(&mut self, depth: usize, label: Label, word: &Word) {
        let depth = self.node(depth, label);
        for part in word.parts {
            self.part(depth, part);
        }
    }

    fn part(&mut self, depth: usize, part: &Part) {
        let label = match part {
            Part::Literal(_) => Label::Literal,
            Part::Quoted(_) => Label::Quoted,
            Part::Parameter(..) => Label::Parameter,
            Part::Command(..) | Part::Process(..) => Label::Substitution,
            Part::Arithmetic(..) => Label::Arithmetic,
            Part::Array(_) => Label::Array,
            Part::Splice(..) => Label::Splice,
        };
        let depth = self.node(depth, label);
        if stack::is_exhausted() {
            return self.detail(b"...");
        }
        if let Part::Parameter(Quoting::Quoted, _)
        | Part::Command(Quoting::Quoted, _)
        | Part::Arithmetic(Quoting::Quoted, _) = part
        {
            self.detail(b"quoted");
        }
        match *part {
            Part::Literal(text) | Part::Quoted(text) => self.detail(text),
            Part::Parameter(_, parameter) => self.parameter(depth, parameter),
            Part::Command(_, command) => self.command(depth, command),
            Part::Arithmetic(_, arithmetic) => self.word(depth, arithmetic.text),
            Part::Process(direction, command) => {
                self.detail(direction.text().as_bytes());
                self.command(depth, command);
            }
            Part::Array(_) if !ARRAYS => {}
            Part::Splice(..) if !WORD_EVAL => {}
            Part::Array(elements) => {
                for element in elements {
                    let depth = self.node(depth, Label::Element);
                    self.element(depth, element);
                }
            }
            Part::Splice(splicer, arguments) => {
                self.detail(splicer.text().as_bytes());
                self.words(depth, arguments);
            }
        }
    }

    fn parameter(&mut self, depth: usize, parameter: &Parameter) {
        if parameter.indirect {
            self.detail(b"!");
        }
        match parameter.name {
            Name::Variable(symbol) => self.symbol(symbol),
            Name::Positional(index) => self.number(index.into()),
            Name::Special(byte) => self.detail(&[byte]),
        }
        match (parameter.subscript, parameter.name) {
            _ if !ARRAYS => {}
            (Subscript::All(joining), Name::Variable(_)) => {
                self.detail(if joining == Joining::Separate { b"[@]" } else { b"[*]" })
            }
            (Subscript::Index(index), _) => self.labelled(depth, Label::Subscript, index.text),
            _ => {}
        }
        if matches!(parameter.operation, Operation::None) {
            return;
        }
        let depth = self.node(depth, Label::Operation);
        match &parameter.operation {
            Operation::None | Operation::Length => self.detail(b"length"),
            Operation::Test { kind, colon, word } => {
                self.operator(if *colon { ":" } else { "" }, kind.text());
                self.word(depth, word);
            }
            Operation::Remove { side, extent, pattern } => {
                self.single_or_double(side.text(), matches!(extent, Extent::Longest));
                self.word(depth, pattern);
            }
            Operation::Replace { scope, pattern, replacement, .. } => {
                match scope {
                    Scope::Anchored(side) => self.operator("/", side.text()),
                    _ => self.single_or_double("/", *scope == Scope::Every),
                }
                self.word(depth, pattern);
                self.word(depth, replacement);
            }
            Operation::Slice { offset, length } => {
                self.labelled(depth, Label::Offset, offset.text);
                if let Some(length) = length {
                    self.labelled(depth, Label::Length, length.text);
                }
            }
            Operation::Case { .. } | Operation::Transform(..) | Operation::Names(..) if !BASH => {}
            Operation::Case { change, is_for_all, pattern, .. } => {
                self.single_or_double(change.text(), *is_for_all);
                self.word(depth, pattern);
            }
            Operation::Transform(_, letter) => self.detail(&[b'@', *letter]),
            Operation::Names(_, joining) => self.operator("names", joining.text()),
            Operation::Invalid(text) | Operation::Unparsed(_, text) => {
                self.detail(b"invalid");
                self.detail(text);
            }
        }
    }
}
