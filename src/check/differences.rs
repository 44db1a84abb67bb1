//! Where a script would act otherwise than in the ash or dash that has run it so far.

use super::bash_as_sh::has_escape;
use super::findings::Kind;
use super::interpreter::Language;
use super::script::Script;
use super::walk::{constant, constant_start, quotes_any};
use crate::cond::operator::Binary;
use crate::syntax::tree::{Command, Kind as Node, Name, Operation, Parameter, Part, When, Word};

/// Whether some part of `command` runs whatever the status of the part before it.
fn is_sequence(command: &Command) -> bool {
    let Node::List(steps) = command.kind else { return false };
    steps.into_iter().skip(1).any(|step| step.when == When::Always)
}

/// Whether a number may start with 0, as the hour or the month from `date` does.
fn may_be_padded(word: &Word) -> bool {
    match word.parts.only() {
        Some(Part::Command(_, Command { kind: Node::Simple(simple), .. })) => {
            let is_padded = |word: &Word| {
                matches!(
                    &constant_start(word)[..],
                    [b'+', b'%', b'H' | b'I' | b'M' | b'S' | b'd' | b'm' | b'j', ..]
                )
            };
            simple.words.first().is_some_and(|name| name.literal() == Some(b"date"))
                && simple.words.into_iter().any(is_padded)
        }
        _ => {
            matches!(constant(word).as_deref(), Some([b'0', b'0'..=b'9', ..] | [b'-', b'0', b'0'..=b'9', ..]))
        }
    }
}

impl Script {
    fn differs_from_ash(&mut self, kind: Kind, text: &str) {
        if self.language.is_ash() && !self.has_ash_compat && !self.is_guarded() {
            self.add(kind, text);
        }
    }

    pub fn compare_arithmetic_command(&mut self) {
        self.differs_from_ash(Kind::Warning, "((...)) is arithmetic; ash runs it as two subshells");
    }

    pub fn compare_substitution(&mut self, command: &Command) {
        if self.has_errexit && is_sequence(command) {
            self.differs_from_ash(Kind::AshCompat, "set -e also ends $(...) at a failure; in ash it goes on");
        }
    }

    /// The shell itself removes an unquoted backslash, so only one in quotes or in a variable counts.
    fn has_escape_of_musl(&self, regex: &Word) -> bool {
        self.patterns(regex).iter().any(|text| has_escape(text, b"dDtnrfaex"))
    }

    pub fn compare_comparison(&mut self, left: &Word, operator: Binary, right: &Word) {
        const NUMBER: &str = "a number in [[ ]] is an arithmetic expression; ash takes only decimal";
        let is_expression = |word| constant(word).is_some_and(|text| crate::arith::number(&text).is_none());
        let (kind, text) = match operator {
            Binary::Equal | Binary::NotEqual if quotes_any(right, b"*?[") => {
                (Kind::AshCompat, "a quoted pattern in [[ ]] is literal; ash matches it as a pattern")
            }
            Binary::Regex if self.has_escape_of_musl(right) => (
                Kind::AshCompat,
                "\\d, \\t and their kin are plain letters after =~; ash on musl takes them for a digit or a tab",
            ),
            Binary::Regex if quotes_any(right, b"*?+[(|^$.{") => {
                (Kind::AshCompat, "quoted text after =~ is literal; ash matches it as a regular expression")
            }
            Binary::Number(_) if may_be_padded(left) || may_be_padded(right) => (Kind::AshCompat, NUMBER),
            Binary::Number(_) if is_expression(left) || is_expression(right) => (Kind::Warning, NUMBER),
            _ => return,
        };
        self.differs_from_ash(kind, text);
    }

    pub fn compare_parameter(&mut self, parameter: &Parameter) {
        let text = match parameter.operation {
            _ if !matches!(parameter.name, Name::Special(b'@' | b'*')) => return,
            Operation::Length => "${#@} and ${#*} count the parameters; ash gives the length of their text",
            Operation::Remove { .. } | Operation::Replace { .. } => {
                "an edit of $@ or $* applies to each parameter; ash edits their joined text"
            }
            Operation::Slice { .. } => "a slice of $@ or $* picks parameters; ash cuts their joined text",
            _ => return,
        };
        self.differs_from_ash(Kind::AshCompat, text);
    }

    pub fn compare_printf(&mut self, operands: &[&Word]) {
        let asks_for_code = |word: &&Word| constant(word).is_none() && constant_start(word) == b"'";
        if operands.iter().skip(1).any(asks_for_code) {
            self.differs_from_ash(
                Kind::AshCompat,
                "printf \"'c\" gives a character's code in UTF-8; ash gives its first byte",
            );
        }
    }

    pub fn compare_echo(&mut self, operands: &[&Word]) {
        let is_decoded = |part: &Part| matches!(part, Part::Quoted(text) if text.windows(2).any(|pair| pair[0] == b'\\' && b"cnt0".contains(&pair[1])));
        let has_option = operands
            .first()
            .and_then(|word| word.literal())
            .is_some_and(|text| matches!(text, b"-e" | b"-ne" | b"-en"));
        if self.language == Language::DashAsSh
            && !has_option
            && !self.is_tested
            && !self.is_guarded()
            && operands.iter().any(|word| word.parts.into_iter().any(is_decoded))
        {
            self.add(
                Kind::Warning,
                "echo prints a backslash as it is; dash decodes it, and so does the name dash",
            );
        }
    }
}
