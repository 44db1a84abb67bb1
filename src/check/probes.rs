//! What a test tells of the shell that runs the script, or of the files that exist.

use super::Text;
use super::guards::{Fact, Outcomes};
use super::script::Script;
use super::walk::constant;
use crate::memory::arena::List;
use crate::syntax::tree::{
    Action, Command, Condition, Kind, Name, Operation, Part, Redirection, TestKind, When, Word,
};
use crate::text::index_in;
use alloc::vec::Vec;

const OF_BASH: &str = "BASH BASH_VERSION BASH_VERSINFO";
const OF_OTHERS: &str =
    "ZSH_VERSION ZSH_NAME ZSH_EVAL_CONTEXT KSH_VERSION YASH_VERSION POSH_VERSION NETBSD_SHELL";

/// Whether the redirections throw error messages away.
pub fn silences(redirections: List<Redirection>) -> bool {
    let mut is_output_silent = false;
    redirections.into_iter().any(|redirection| {
        let operand = constant(redirection.operand.get()).unwrap_or_default();
        let is_silent = matches!(&operand[..], b"/dev/null" | b"-") || operand == b"1" && is_output_silent;
        is_output_silent |= redirection.descriptor == 1 && is_silent;
        is_silent && (redirection.descriptor == 2 || redirection.action == Action::WriteBoth)
    })
}

/// The name in `"$(command -v name)"` and its kin.
fn looked_up(word: &Word) -> Option<Text> {
    let mut parts = word.parts.into_iter().filter(|part| !matches!(part, Part::Quoted([])));
    let Part::Command(_, Command { kind: Kind::Simple(simple), .. }) = parts.next()? else { return None };
    let words: Option<Vec<Text>> = simple.words.into_iter().map(|word| constant(word)).collect();
    let [finder, .., name] = &words?[..] else { return None };
    index_in("command type which", super::last_name(finder)).map(|_| name.clone())
}

impl Script {
    /// For a variable by which a shell is known, whether this shell sets it.
    fn sets_variable(&self, part: &Part) -> Option<bool> {
        let Part::Parameter(_, parameter) = part else { return None };
        let Name::Variable(symbol) = parameter.name else { return None };
        let name = self.names.text(symbol);
        index_in(OF_BASH, name).map(|_| self.is_for_bash()).or(index_in(OF_OTHERS, name).map(|_| false))
    }

    pub fn tells_shell(&self, word: &Word) -> bool {
        word.parts.into_iter().any(|part| self.sets_variable(part).is_some())
    }

    /// The word's text if it is known. A variable that this shell sets is only known not to be empty.
    fn known_text(&self, word: &Word) -> Option<Text> {
        let mut text = Text::new();
        for part in word.parts {
            match part {
                Part::Literal(piece) | Part::Quoted(piece) => text.extend(*piece),
                Part::Parameter(_, parameter) => {
                    text.extend(match (parameter.operation, self.sets_variable(part)?) {
                        (Operation::Test { kind: TestKind::Alternative, word, .. }, true)
                        | (Operation::Test { kind: TestKind::Default, word, .. }, false) => constant(word)?,
                        (_, true) => b"?".into(),
                        (_, false) => Text::new(),
                    })
                }
                _ => return None,
            }
        }
        Some(text)
    }

    /// A primary: one operand, or two with the operator between.
    fn primary(&self, operator: &[u8], operands: &[&Word]) -> Outcomes {
        if let (b"-x" | b"-e" | b"-f" | b"-n" | b"-z", [word]) = (operator, operands)
            && let Some(name) = looked_up(word)
        {
            let outcomes = Outcomes::proving(Fact::Exists(name));
            return if operator == b"-z" { outcomes.negated() } else { outcomes };
        }
        // As in `[ "$(type -t name)" = function ]`.
        if let (b"=" | b"==" | b"!=", [word, kind]) = (operator, operands)
            && let (Some(name), Some(kind)) = (looked_up(word), constant(kind))
        {
            let outcomes = Outcomes::proving(Fact::Exists(name));
            return if kind.is_empty() == (operator == b"!=") { outcomes } else { outcomes.negated() };
        }
        if let (b"-x" | b"-e" | b"-f", [path]) = (operator, operands) {
            return self
                .only_value(path)
                .filter(|path| path.starts_with(b"/"))
                .map_or(Outcomes::ANY, |path| Outcomes::proving(Fact::Exists(path)));
        }
        if !operands.iter().any(|word| self.tells_shell(word)) {
            return Outcomes::ANY;
        }
        let texts: Option<Vec<Text>> = operands.iter().map(|word| self.known_text(word)).collect();
        let is_exact = |text: &Text| !text.iter().any(|byte| b"?*[".contains(byte));
        match (operator, texts.as_deref()) {
            (b"-n" | b"-z", Some([text])) => Outcomes::surely(text.is_empty() == (operator == b"-z")),
            (b"=" | b"==" | b"!=", Some([left, right])) if is_exact(left) && is_exact(right) => {
                Outcomes::surely((left == right) != (operator == b"!="))
            }
            _ => Outcomes::proving(Fact::Probed),
        }
    }

    /// The operands of `test`.
    pub fn test_outcomes(&self, operands: &[&Word]) -> Outcomes {
        let is = |word: &&Word, text: &[u8]| constant(word).as_deref() == Some(text);
        let term = |mut words: &[&Word]| {
            let is_negated = words.len() > 1 && is(&words[0], b"!");
            words = &words[usize::from(is_negated)..];
            let outcomes = match *words {
                [word] => self.primary(b"-n", &[word]),
                [operator, word] => self.primary(&constant(operator).unwrap_or_default(), &[word]),
                [left, operator, right] => {
                    self.primary(&constant(operator).unwrap_or_default(), &[left, right])
                }
                _ => self.primary(b"", words),
            };
            if is_negated { outcomes.negated() } else { outcomes }
        };
        let conjunction = |words: &[&Word]| {
            words
                .split(|word| is(word, b"-a"))
                .map(term)
                .reduce(|all, next| all.and_then(&next))
                .unwrap_or(Outcomes::ANY)
        };
        operands
            .split(|word| is(word, b"-o"))
            .map(conjunction)
            .reduce(|all, next| all.or_else(&next))
            .unwrap_or(Outcomes::ANY)
    }

    pub fn condition_outcomes(&self, condition: &Condition) -> Outcomes {
        match *condition {
            Condition::Word(word) => self.primary(b"-n", &[word]),
            Condition::Unary(_, operator, word) => self.primary(operator, &[word]),
            Condition::Binary(left, _, operator, right) => self.primary(operator, &[left, right]),
            _ if crate::memory::stack::is_exhausted() => Outcomes::ANY,
            Condition::Not(inner) => self.condition_outcomes(inner).negated(),
            Condition::Chain(when, links) => {
                let join = if when == When::IfTrue { Outcomes::and_then } else { Outcomes::or_else };
                let outcomes = links.into_iter().map(|link| self.condition_outcomes(link));
                outcomes.reduce(|all, next| join(&all, &next)).unwrap_or(Outcomes::ANY)
            }
        }
    }
}
