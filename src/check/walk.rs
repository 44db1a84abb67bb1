//! Visiting every node of a tree, with what must be so for it to run.

use super::calls::plain_parameter;
use super::catalogue::{self, ARRAYS, BASH, Need, REGEX};
use super::findings::Kind as Finding;
use super::guards::{Fact, Outcomes, Way};
use super::probes::silences;
use super::script::Script;
use super::{Text, printable, shown};
use crate::cond::operator::Binary;
use crate::memory::arena::List;
use crate::memory::stack;
use crate::profile;
use crate::syntax::tree::*;
use crate::text::number::parse_natural;
use crate::text::pieces;
use alloc::format;
use alloc::vec::Vec;

/// The text of a word that has no expansion.
pub fn constant(word: &Word) -> Option<Text> {
    word.parts
        .into_iter()
        .all(|part| matches!(part, Part::Literal(_) | Part::Quoted(_)))
        .then(|| constant_start(word))
}

/// The text before a word's first expansion.
pub fn constant_start(word: &Word) -> Text {
    let texts = word.parts.into_iter().map_while(|part| match part {
        Part::Literal(text) | Part::Quoted(text) => Some(*text),
        _ => None,
    });
    texts.flatten().copied().collect()
}

pub fn quotes_any(word: &Word, bytes: &[u8]) -> bool {
    word.parts
        .into_iter()
        .any(|part| matches!(part, Part::Quoted(text) if text.iter().any(|byte| bytes.contains(byte))))
}

impl Script {
    /// Whether the stack has room for another level. If not, the script fails.
    fn ensure_room(&mut self) -> bool {
        let is_exhausted = stack::is_exhausted();
        if is_exhausted {
            self.add(Finding::Failure, stack::TOO_DEEP);
        }
        !is_exhausted
    }

    fn given(&mut self, facts: &[Fact], visit: impl FnOnce(&mut Self) -> Outcomes) -> Outcomes {
        let outer = self.facts.len();
        self.facts.extend_from_slice(facts);
        let outcomes = visit(self);
        self.facts.truncate(outer);
        outcomes
    }

    /// Visits a command that is reached by `way`.
    pub fn along(&mut self, way: &Way, command: &Command) -> Outcomes {
        self.given(way.facts(), |script| script.command(command))
    }

    /// Visits what may be passed over.
    fn branch<T>(&mut self, visit: impl FnOnce(&mut Self) -> T) -> T {
        let outer = core::mem::replace(&mut self.calls.is_in_branch, true);
        let result = visit(self);
        self.calls.is_in_branch = outer;
        result
    }

    fn tested(&mut self, is_tested: bool, way: &Way, command: &Command) -> Outcomes {
        let outer = core::mem::replace(&mut self.is_tested, is_tested);
        let outcomes = self.along(way, command);
        self.is_tested = outer;
        outcomes
    }

    fn command(&mut self, command: &Command) -> Outcomes {
        let outer = core::mem::replace(&mut self.line, command.line);
        let outcomes = if self.ensure_room() { self.kind(&command.kind) } else { Outcomes::ANY };
        self.line = outer;
        outcomes
    }

    /// Visits what runs in a subshell, so that its `exit` ends no more than that.
    fn apart(&mut self, command: &Command) -> Outcomes {
        let outcomes = self.command(command);
        if outcomes.success.0.is_none() || outcomes.failure.0.is_none() { Outcomes::ANY } else { outcomes }
    }

    /// A command that is silenced and tested is a probe. If it tries something that may be missing, what depends on
    /// its success is guarded too.
    fn redirected(
        &mut self,
        redirections: List<Redirection>,
        visit: impl FnOnce(&mut Self) -> Outcomes,
    ) -> Outcomes {
        let (is_probe, before) = (self.is_tested && silences(redirections), self.findings.all.len());
        let outcomes = self.given(if is_probe { &[Fact::Silenced] } else { &[] }, |script| {
            script.redirections(redirections);
            visit(script)
        });
        let has_probed =
            is_probe && self.findings.all[before..].iter().any(|finding| finding.kind == Finding::Harmless);
        if has_probed {
            Outcomes { success: outcomes.success.then(&Way::given(Fact::Probed)), ..outcomes }
        } else {
            outcomes
        }
    }

    fn kind(&mut self, kind: &Kind) -> Outcomes {
        match *kind {
            Kind::Simple(ref simple) => {
                let outcomes = self.redirected(simple.redirections, |script| script.simple(simple));
                if !self.returns_only_if_sourced(simple) {
                    return outcomes;
                }
            }
            Kind::Redirected(body, redirections) => {
                return self.redirected(redirections, |script| script.command(body));
            }
            Kind::List(steps) => return self.list(steps),
            Kind::If(steps) => return self.branch(|script| script.if_clause(steps)),
            Kind::Not(body) => return self.tested(true, &Way::OPEN, body).negated(),
            Kind::Subshell(body) => return self.apart(body),
            Kind::Condition(condition) => {
                self.condition(condition);
                return self.condition_outcomes(condition);
            }
            Kind::Pipeline(steps) => return self.pipeline(steps),
            Kind::Time(_, _, body) => {
                self.had_from_bash("the reserved word time");
                self.command(body);
            }
            Kind::Background(body, _) | Kind::Foreground(body, _) | Kind::Coprocess(_, _, body, _) => {
                self.command(body);
            }
            Kind::Loop { repeat, condition, body } => {
                let Outcomes { success, failure } = self.tested(true, &Way::OPEN, condition);
                self.branch(|script| {
                    script.along(if repeat == When::IfTrue { &success } else { &failure }, body)
                });
            }
            Kind::For(iteration) | Kind::Select(iteration) => {
                let values = iteration.words.into_iter().flat_map(|word| self.patterns(word)).collect();
                let name = Text::from(self.names.text(iteration.variable));
                self.assigned(name.clone(), values);
                self.fields(iteration.words);
                self.looping(&name, iteration.words, |script| {
                    script.branch(|script| script.command(iteration.body));
                });
            }
            Kind::Count { clauses, body } => {
                clauses.into_iter().for_each(|clause| self.arithmetic(clause));
                self.command(body);
            }
            Kind::Case(subject, items) => self.branch(|script| script.case_clause(subject, items)),
            Kind::Arithmetic(arithmetic) => {
                self.compare_arithmetic_command();
                self.arithmetic(arithmetic);
            }
            Kind::Function(name, body) => self.function(self.names.text(name).into(), body.command()),
        }
        Outcomes::ANY
    }

    /// bash goes on after `return 2>/dev/null` in a script that is run.
    fn returns_only_if_sourced(&self, simple: &Simple) -> bool {
        self.is_for_bash()
            && self.calls.function.is_empty()
            && simple.name.is_some_and(|name| self.names.text(name) == b"return")
            && silences(simple.redirections)
    }

    fn function(&mut self, name: Text, body: &Command) {
        self.findings.definitions.insert(name.clone());
        let outer = core::mem::replace(&mut self.calls.function, name);
        let was_in_branch = core::mem::take(&mut self.calls.is_in_branch);
        self.tested(false, &Way::OPEN, body);
        self.calls.function = outer;
        self.calls.is_in_branch = was_in_branch;
    }

    /// `type name | grep -q function` proves as much as `type name` does.
    fn pipeline(&mut self, steps: List<Step>) -> Outcomes {
        let stages: Vec<_> =
            steps.into_iter().map(|step| (step.command.kind, self.apart(step.command))).collect();
        match &stages[..] {
            [(_, first), (Kind::Simple(last), _)]
                if last.name.is_some_and(|name| self.names.text(name) == b"grep") =>
            {
                let found = first.success.facts().iter().filter(|fact| matches!(fact, Fact::Exists(_)));
                Outcomes { success: Way(Some(found.cloned().collect())), failure: Way::OPEN }
            }
            _ => Outcomes::ANY,
        }
    }

    fn simple(&mut self, simple: &Simple) -> Outcomes {
        let mut outcomes = Outcomes::ANY;
        for assignment in simple.assignments {
            let value = assignment.element.value;
            let name = Text::from(self.names.text(assignment.symbol));
            match *assignment.element {
                Element { subscript: Some(_), .. } => self.note_unknown_value(&name),
                Element { update, .. } if simple.words.is_empty() => self.note_value(&name, update, value),
                // It holds for one command only.
                Element { update, .. } => self.branch(|script| script.note_value(&name, update, value)),
            }
            self.assigned(name, self.patterns(value));
            match value.parts.only() {
                // The status is that of the substitution, as in `path=$(command -v name)`.
                Some(Part::Command(_, command)) if assignment.element.subscript.is_none() => {
                    outcomes = self.substitution(command)
                }
                _ => self.element(assignment.element),
            }
        }
        self.fields(simple.words);
        if simple.words.is_empty() { outcomes } else { self.simple_command(simple.words) }
    }

    fn list(&mut self, mut steps: List<Step>) -> Outcomes {
        let mut outcomes = Outcomes::ANY;
        while let Some((step, rest)) = steps.split() {
            steps = rest;
            let is_tested = rest.first().map_or(self.is_tested, |next| next.when != When::Always);
            outcomes = match step.when {
                When::Always => {
                    let way = outcomes.onward();
                    self.tested(is_tested, &way, step.command).after(&way)
                }
                When::IfTrue => outcomes.and_then(
                    &self.branch(|script| script.tested(is_tested, &outcomes.success, step.command)),
                ),
                When::IfFalse => outcomes.or_else(
                    &self.branch(|script| script.tested(is_tested, &outcomes.failure, step.command)),
                ),
            };
        }
        outcomes
    }

    fn if_clause(&mut self, steps: List<Step>) -> Outcomes {
        let (mut condition, mut ends) = (Outcomes::ANY, Outcomes::LEAVES);
        for step in steps {
            let way = if step.when == When::IfTrue { &condition.success } else { &condition.failure };
            let outcomes = self.tested(step.when == When::Always, way, step.command).after(way);
            match step.when {
                When::Always => condition = outcomes,
                When::IfTrue => ends = ends.or(&outcomes),
                When::IfFalse => return ends.or(&outcomes),
            }
        }
        ends.or(&Outcomes { success: condition.failure, failure: Way::CLOSED })
    }

    fn case_clause(&mut self, subject: &Word, items: List<CaseItem>) {
        self.word(subject);
        let way = if self.tells_shell(subject) { Way::given(Fact::Probed) } else { Way::OPEN };
        let (subject, mut is_fallen_into) = (plain_parameter(&self.names, subject), false);
        for item in items {
            self.words(item.patterns);
            let subject = if is_fallen_into { None } else { subject.clone() };
            self.choosing(subject, item.patterns, |script| _ = script.along(&way, item.body));
            is_fallen_into = item.after != AfterItem::Stop;
        }
    }

    /// `values` are patterns.
    pub fn assigned(&mut self, name: Text, values: Vec<Text>) {
        if let Some(need) = catalogue::assigned_variable(&name) {
            self.need(need, &printable(&name));
        }
        self.compare_assignment(&name);
        if name == b"PATH" {
            let folders = values.iter().flat_map(|value| pieces(value, b':'));
            self.findings.folders.extend(folders.filter(|folder| folder.starts_with(b"/")).map(Text::from));
        }
        self.remember(name, values);
    }

    fn element(&mut self, element: &Element) {
        if let Some(subscript) = element.subscript {
            self.need(ARRAYS, "an array");
            self.arithmetic(subscript);
        }
        self.word(element.value);
    }

    fn redirections(&mut self, redirections: List<Redirection>) {
        for redirection in redirections {
            if let Some((_, variable)) = redirection.variable {
                self.had_from_bash("{name}>file");
                variable.subscript.into_iter().for_each(|subscript| self.arithmetic(subscript));
            }
            let operand = redirection.operand.get();
            let start = constant_start(operand);
            match redirection.action {
                _ if redirection.is_implied => self.need(Need::Syntax(profile::Part::BASH), "|&"),
                Action::HereDocument | Action::HereString => {}
                Action::CopyInput | Action::CopyOutput
                    if start.strip_suffix(b"-").and_then(parse_natural).is_some() =>
                {
                    self.need(Need::Name, "moving a descriptor");
                }
                _ if start.starts_with(b"/dev/tcp/") => self.need(BASH, "/dev/tcp"),
                _ if start.starts_with(b"/dev/udp/") => self.need(BASH, "/dev/udp"),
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
            Condition::Word(word) => self.word(word),
            Condition::Unary(_, operator, word) => {
                self.unary_test(operator, word);
                self.word(word);
            }
            Condition::Binary(left, operator, _, right) => {
                if operator == Binary::Regex {
                    self.need(REGEX, "=~");
                }
                self.compare_comparison(left, operator, right);
                self.word(left);
                self.word(right);
            }
            Condition::Not(inner) => self.condition(inner),
            Condition::Chain(_, links) => links.into_iter().for_each(|link| self.condition(link)),
        }
    }

    fn fields(&mut self, words: List<Word>) {
        words.into_iter().for_each(|word| self.compare_fields(word));
        self.words(words);
    }

    fn words(&mut self, words: List<Word>) {
        words.into_iter().for_each(|word| self.word(word));
    }

    fn word(&mut self, word: &Word) {
        self.compare_word(word);
        for part in word.parts {
            let may_nest = !matches!(part, Part::Literal(_) | Part::Quoted(_));
            if may_nest && !self.ensure_room() {
                continue;
            }
            match *part {
                Part::Literal(_) | Part::Quoted(_) => {}
                Part::Parameter(_, parameter) => self.parameter(parameter),
                Part::Command(_, command) => _ = self.substitution(command),
                Part::Process(_, command) => _ = self.command(command),
                Part::Arithmetic(_, arithmetic) => self.arithmetic(arithmetic),
                Part::Array(elements) => {
                    self.need(Need::Syntax(profile::Part::ARRAYS), "an array");
                    for element in elements {
                        self.compare_fields(element.value);
                        self.element(element);
                    }
                }
                Part::Splice(_, arguments) => self.words(arguments),
            }
        }
    }

    fn substitution(&mut self, command: &Command) -> Outcomes {
        self.compare_substitution(command);
        self.apart(command)
    }

    fn arithmetic(&mut self, arithmetic: &Arithmetic) {
        if quotes_any(arithmetic.text, b"[") {
            self.need(ARRAYS, "an array");
        }
        self.compare_arithmetic(arithmetic);
        self.word(arithmetic.text);
    }

    fn parameter(&mut self, parameter: &Parameter) {
        match (parameter.name, parameter.subscript) {
            (Name::Variable(_), Subscript::All(_) | Subscript::Index(_)) => self.need(ARRAYS, "an array"),
            (Name::Variable(symbol), _) if self.names.text(symbol) == b"PIPESTATUS" => {
                self.need(ARRAYS, "PIPESTATUS")
            }
            (Name::Special(b'@' | b'*'), _) if parameter.indirect => self.need(BASH, "${!@}"),
            _ => {}
        }
        if let Subscript::Index(index) = parameter.subscript {
            self.arithmetic(index);
        }
        if let (Name::Variable(symbol), Operation::Test { kind: TestKind::Assign, word, .. }) =
            (parameter.name, parameter.operation)
        {
            let (name, values) = (Text::from(self.names.text(symbol)), self.patterns(word));
            self.note_default(&name, word);
            self.values.entry(name).or_insert(values);
        }
        self.compare_parameter(parameter);
        self.compare_variable(parameter);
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
                self.need(BASH, "case conversion");
                self.word(pattern);
            }
            Operation::Transform(_, letter) => self.need(BASH, &format!("${{name@{}}}", char::from(letter))),
            Operation::Names(..) => self.need(BASH, "${!prefix@}"),
            Operation::Unparsed(..) => {
                self.add(Finding::Harmless, "a here-document has a syntax error if it is reached")
            }
            Operation::Invalid(text) => {
                self.add(Finding::Harmless, &format!("${{{}}} is an error if it is reached", shown(text)))
            }
        }
    }
}
