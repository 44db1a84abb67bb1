//! Visiting every node of a tree, for the syntax that needs a profile or that ash reads otherwise.

use super::catalogue;
use super::findings::Profile;
use super::script::Script;
use crate::cond::operator::Binary;
use crate::memory::arena::List;
use crate::memory::stack;
use crate::syntax::tree::*;
use crate::text::ByteSet;
use crate::text::names::Symbol;
use crate::text::number::parse_natural;
use alloc::vec::Vec;

/// The text of a word that has no expansion.
pub fn constant(word: &Word) -> Option<Vec<u8>> {
    word.parts
        .into_iter()
        .all(|part| matches!(part, Part::Literal(_) | Part::Quoted(_)))
        .then(|| constant_start(word))
}

/// The text before a word's first expansion.
pub fn constant_start(word: &Word) -> Vec<u8> {
    let texts = word.parts.into_iter().map_while(|part| match part {
        Part::Literal(text) | Part::Quoted(text) => Some(*text),
        _ => None,
    });
    texts.flatten().copied().collect()
}

fn quotes_any(word: &Word, bytes: &ByteSet) -> bool {
    word.parts
        .into_iter()
        .any(|part| matches!(part, Part::Quoted(text) if text.iter().any(|&byte| bytes.contains(byte))))
}

/// Whether some part of `command` runs whatever the status of the part before it.
fn is_sequence(command: &Command) -> bool {
    let Kind::List(steps) = command.kind else { return false };
    steps.into_iter().skip(1).any(|step| step.when == When::Always)
}

impl Script {
    pub fn need(&mut self, profile: Profile, subject: &[u8]) {
        // Every profile that runs bash's scripts has all that the others have.
        if profile == Profile::None || !self.is_for_bash() {
            self.findings.need(self.line, profile, subject);
        }
    }

    pub fn need_arrays(&mut self) {
        self.need(Profile::Script, b"an array");
    }

    fn differs_from_ash(&mut self, text: &str) {
        if !self.is_for_bash() {
            self.findings.warn(self.line, text.as_bytes());
        }
    }

    /// Whether the stack has room for another level. If not, the script fails.
    fn ensure_room(&mut self) -> bool {
        let is_exhausted = stack::is_exhausted();
        if is_exhausted {
            self.findings.fail(self.line, stack::TOO_DEEP.as_bytes());
        }
        !is_exhausted
    }

    pub fn command(&mut self, command: &Command) {
        let outer = core::mem::replace(&mut self.line, command.line);
        if self.ensure_room() {
            self.kind(&command.kind);
        }
        self.line = outer;
    }

    fn kind(&mut self, kind: &Kind) {
        match *kind {
            Kind::Simple(ref simple) => {
                for assignment in simple.assignments {
                    self.assigned(assignment.symbol);
                    self.element(assignment.element);
                }
                self.words(simple.words);
                self.redirections(simple.redirections);
                self.simple_command(simple.words);
            }
            Kind::List(steps) | Kind::Pipeline(steps) | Kind::If(steps) => {
                steps.into_iter().for_each(|step| self.command(step.command));
            }
            Kind::Not(body)
            | Kind::Background(body, _)
            | Kind::Foreground(body, _)
            | Kind::Subshell(body)
            | Kind::Time(_, _, body)
            | Kind::Coprocess(_, _, body, _) => self.command(body),
            Kind::Redirected(body, redirections) => {
                self.command(body);
                self.redirections(redirections);
            }
            Kind::Loop { condition, body, .. } => {
                self.command(condition);
                self.command(body);
            }
            Kind::For(iteration) | Kind::Select(iteration) => {
                self.assigned(iteration.variable);
                self.words(iteration.words);
                self.command(iteration.body);
            }
            Kind::Count { clauses, body } => {
                clauses.into_iter().for_each(|clause| self.arithmetic(clause));
                self.command(body);
            }
            Kind::Case(subject, items) => {
                self.word(subject);
                for item in items {
                    self.words(item.patterns);
                    self.command(item.body);
                }
            }
            Kind::Condition(condition) => self.condition(condition),
            Kind::Arithmetic(arithmetic) => {
                self.differs_from_ash("((...)) is arithmetic; ash runs it as two subshells");
                self.arithmetic(arithmetic);
            }
            Kind::Function(name, body) => {
                self.functions.insert(self.names.text(name).into());
                self.command(body.command());
            }
        }
    }

    fn assigned(&mut self, symbol: Symbol) {
        let name = self.names.text(symbol).to_vec();
        self.assigned_name(&name);
    }

    pub fn assigned_name(&mut self, name: &[u8]) {
        self.need(catalogue::assigned_variable(name, self.language), name);
    }

    fn element(&mut self, element: &Element) {
        if let Some(subscript) = element.subscript {
            self.need_arrays();
            self.arithmetic(subscript);
        }
        self.word(element.value);
    }

    fn redirections(&mut self, redirections: List<Redirection>) {
        for redirection in redirections {
            let operand = redirection.operand.get();
            let start = constant_start(operand);
            match redirection.action {
                _ if redirection.is_implied => self.need(Profile::Bash, b"|&"),
                Action::HereDocument | Action::HereString => {}
                Action::CopyInput | Action::CopyOutput
                    if start.strip_suffix(b"-").and_then(parse_natural).is_some() =>
                {
                    self.need(Profile::Bash, b"moving a descriptor");
                }
                _ if start.starts_with(b"/dev/tcp/") => self.need(Profile::Bash, b"/dev/tcp"),
                _ if start.starts_with(b"/dev/udp/") => self.need(Profile::Bash, b"/dev/udp"),
                _ => {}
            }
            self.word(operand);
        }
    }

    fn condition(&mut self, condition: &Condition) {
        if !self.ensure_room() {
            return;
        }
        match *condition {
            Condition::Word(word) | Condition::Unary(_, _, word) => self.word(word),
            Condition::Binary(left, operator, _, right) => {
                self.comparison(left, operator, right);
                self.word(left);
                self.word(right);
            }
            Condition::Not(inner) => self.condition(inner),
            Condition::Chain(_, links) => links.into_iter().for_each(|link| self.condition(link)),
        }
    }

    fn comparison(&mut self, left: &Word, operator: Binary, right: &Word) {
        match operator {
            Binary::Equal | Binary::NotEqual if quotes_any(right, &ByteSet::of(b"*?[")) => {
                self.differs_from_ash("a quoted pattern in [[ ]] is literal; ash matches it as a pattern");
            }
            Binary::Regex => {
                self.need(Profile::Script, b"=~");
                if quotes_any(right, &ByteSet::of(b"*?+[(|^$.{")) {
                    self.differs_from_ash(
                        "quoted text after =~ is literal; ash matches it as a regular expression",
                    );
                }
            }
            Binary::Number(_) => {
                let is_decimal = |text: &[u8]| match text.strip_prefix(b"-").unwrap_or(text) {
                    [b'0', _, ..] => false,
                    digits => parse_natural(digits).is_some(),
                };
                if [left, right].into_iter().filter_map(constant).any(|text| !is_decimal(&text)) {
                    self.differs_from_ash(
                        "a number in [[ ]] is an arithmetic expression; ash takes only decimal",
                    );
                }
            }
            _ => {}
        }
    }

    fn words(&mut self, words: List<&Word>) {
        words.into_iter().for_each(|word| self.word(word));
    }

    fn word(&mut self, word: &Word) {
        for part in word.parts {
            let may_nest = !matches!(part, Part::Literal(_) | Part::Quoted(_));
            if may_nest && !self.ensure_room() {
                continue;
            }
            match *part {
                Part::Literal(_) | Part::Quoted(_) => {}
                Part::Parameter(_, parameter) => self.parameter(parameter),
                Part::Command(_, command) => {
                    if self.has_errexit && is_sequence(command) {
                        self.differs_from_ash("set -e also ends $(...) at a failure; in ash it goes on");
                    }
                    self.command(command);
                }
                Part::Process(_, command) => self.command(command),
                Part::Arithmetic(_, arithmetic) => self.arithmetic(arithmetic),
                Part::Array(elements) => {
                    self.need_arrays();
                    elements.into_iter().for_each(|element| self.element(element));
                }
                Part::Splice(_, arguments) => self.words(arguments),
            }
        }
    }

    fn arithmetic(&mut self, arithmetic: &Arithmetic) {
        if quotes_any(arithmetic.text, &ByteSet::of(b"[")) {
            self.need_arrays();
        }
        self.word(arithmetic.text);
    }

    fn parameter(&mut self, parameter: &Parameter) {
        if let Name::Variable(symbol) = parameter.name {
            let name = self.names.text(symbol).to_vec();
            self.need(catalogue::read_variable(&name), &name);
            if !matches!(parameter.subscript, Subscript::None) {
                self.need_arrays();
            }
        }
        if let Subscript::Index(index) = parameter.subscript {
            self.arithmetic(index);
        }
        let is_arguments = matches!(parameter.name, Name::Special(b'@' | b'*'));
        match parameter.operation {
            _ if is_arguments && parameter.indirect => self.need(Profile::Bash, b"${!@}"),
            Operation::Length if is_arguments => {
                self.differs_from_ash(
                    "${#@} and ${#*} count the parameters; ash gives the length of their text",
                );
            }
            Operation::Remove { .. } | Operation::Replace { .. } if is_arguments => {
                self.differs_from_ash(
                    "an edit of $@ or $* applies to each parameter; ash edits their joined text",
                );
            }
            _ => {}
        }
        self.operation(&parameter.operation);
    }

    fn operation(&mut self, operation: &Operation) {
        match *operation {
            Operation::None | Operation::Length => {}
            Operation::Test { word, .. } | Operation::Remove { pattern: word, .. } => self.word(word),
            Operation::Replace { pattern, replacement, .. } => {
                self.word(pattern);
                self.word(replacement);
            }
            Operation::Slice { offset, length } => {
                [offset].into_iter().chain(length).for_each(|number| self.arithmetic(number));
            }
            Operation::Case { pattern, .. } => {
                self.need(Profile::Bash, b"case conversion");
                self.word(pattern);
            }
            Operation::Transform(_, letter) => {
                self.need(Profile::Bash, &[b"${name@", &[letter][..], b"}"].concat());
            }
            Operation::Names(..) => self.need(Profile::Bash, b"${!prefix@}"),
            Operation::Invalid(text) => {
                let text = [b"${", &super::shown(text)[..], b"} is an error if it is reached"].concat();
                self.findings.warn(self.line, &text);
            }
        }
    }
}
