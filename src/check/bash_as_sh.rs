//! What a script for `sh` gets from a root whose `sh` is bash, and here only under the name `bash`.
//!
//! Such a script is read a second time with bash's grammar, since much of this is plain text to that of `sh`.

use super::catalogue::Need;
use super::findings::Kind;
use super::interpreter::Language;
use super::script::Script;
use super::walk::constant;
use super::{Text, printable};
use crate::shell::tables::{ForBash, is_builtin};
use crate::syntax::tree::{Arithmetic, Name, Operation, Parameter, Part, TestKind, Traits, Word};
use crate::text::index_in;
use crate::text::names::NAME_BYTES;
use alloc::format;
use alloc::vec::Vec;

/// bash sets these at its start. A script that assigns one gets its own value in any shell.
const PRESET: &str = "UID OSTYPE HOSTTYPE MACHTYPE BASH_EXECUTION_STRING";
/// Scripts look at these to learn which shell runs them.
const TELLING: &str = "BASH BASH_VERSION BASH_VERSINFO";
/// Only bash obeys these.
const OBEYED: &str = "GLOBIGNORE EXECIGNORE FUNCNEST BASH_XTRACEFD BASH_COMPAT BASH_ARGV0";

/// Whether the unquoted text has `{a,b}` or `{a..b}`.
fn has_braces(word: &Word) -> bool {
    // For each open brace, whether it holds a list so far.
    let mut open = Vec::new();
    for part in word.parts {
        let Part::Literal(text) = *part else { continue };
        for (index, byte) in text.iter().enumerate() {
            match (byte, open.last_mut()) {
                (b'{', _) => open.push(starts_sequence(&text[index + 1..])),
                (b',', Some(is_list)) => *is_list = true,
                (b'}', Some(true)) => return true,
                (b'}', _) => _ = open.pop(),
                _ => {}
            }
        }
    }
    false
}

/// Whether `text` starts with `1..9}`, `a..z}` or `1..9..2}`.
fn starts_sequence(text: &[u8]) -> bool {
    let length = text.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b".+-".contains(byte)).count();
    let ends: Vec<_> = str::from_utf8(&text[..length]).unwrap_or_default().split("..").collect();
    let is_number = |end: &&str| end.parse::<i64>().is_ok();
    let is_letter = |end: &&str| matches!(end.as_bytes(), [letter] if letter.is_ascii_alphabetic());
    text.get(length) == Some(&b'}')
        && matches!(ends.len(), 2 | 3)
        && (ends[..2].iter().all(is_number) || ends[..2].iter().all(is_letter))
        && ends[2..].iter().all(is_number)
}

/// Whether the text has one of `letters` behind a backslash.
pub fn has_escape(text: &[u8], letters: &[u8]) -> bool {
    let mut rest = text.iter();
    while rest.any(|&byte| byte == b'\\') {
        if rest.next().is_some_and(|letter| letters.contains(letter)) {
            return true;
        }
    }
    false
}

/// Whether `-e` comes after any `-E` among the options that bash's `echo` takes from these words.
fn echo_decodes(words: impl Iterator<Item = Text>) -> bool {
    let is_option = |word: &Text| {
        matches!(&word[..], [b'-', letters @ ..]
            if !letters.is_empty() && letters.iter().all(|letter| b"neE".contains(letter)))
    };
    words.take_while(is_option).flatten().filter(|letter| b"eE".contains(letter)).last() == Some(b'e')
}

impl Script {
    /// Under any other `sh` the script has never had it.
    pub fn had_from_bash(&mut self, subject: &str) {
        if self.language == Language::BashAsSh {
            self.need(Need::Name, subject);
        }
    }

    /// The words of a command, of a loop or of an array, where braces expand.
    pub fn compare_fields(&mut self, word: &Word) {
        if word.traits.has_any(Traits::BRACE) && !self.has_chosen_braces && has_braces(word) {
            self.had_from_bash("brace expansion");
        }
    }

    pub fn compare_word(&mut self, word: &Word) {
        if let Some(Part::Literal([b'~', b'+' | b'-'] | [b'~', b'+' | b'-', b'/', ..])) = word.parts.first() {
            self.had_from_bash("~+ or ~-");
        }
        let Some((_, spelling)) = word.spelling else { return };
        let has_arithmetic = word.parts.into_iter().any(|part| matches!(part, Part::Arithmetic(..)));
        let mut written = spelling.into_iter().peekable();
        while let Some(part) = written.next() {
            match (part, written.peek()) {
                // The spelling leaves out the dollar.
                (Part::Literal([]), Some(Part::Literal([b'"', ..]))) => self.had_from_bash("$\"...\""),
                (Part::Literal(text), _) if has_arithmetic && text.windows(2).any(|pair| pair == b"$[") => {
                    self.had_from_bash("$[...]")
                }
                _ => {}
            }
        }
    }

    fn reads_variable(&mut self, name: &[u8]) {
        if self.language != Language::BashAsSh {
            return;
        }
        let is_computed = ForBash::NAMES.split(' ').zip(ForBash::ALL).any(|(known, variable)| {
            known.as_bytes() == name && (!variable.is_stored() || *variable == ForBash::LastField)
        });
        if is_computed || index_in(PRESET, name).is_some() && !self.values.contains_key(name) {
            self.had_from_bash(&format!("${}", printable(name)));
        }
    }

    pub fn compare_variable(&mut self, parameter: &Parameter) {
        if let Operation::Replace { replacement, .. } = parameter.operation
            && replacement
                .parts
                .into_iter()
                .any(|part| matches!(part, Part::Literal(text) if text.contains(&b'&')))
        {
            self.had_from_bash("& in a replacement");
        }
        let name = match parameter.name {
            Name::Variable(symbol) => self.names.text(symbol).to_vec(),
            Name::Special(b'#' | b'?') if parameter.indirect => return self.had_from_bash("${!#} or ${!?}"),
            _ => return,
        };
        let has_fallback =
            matches!(parameter.operation, Operation::Test { kind, .. } if kind != TestKind::Fail);
        if self.language == Language::BashAsSh && index_in(TELLING, &name).is_some() && !self.is_guarded() {
            self.add(Kind::Warning, &format!("${} is set only with bash on the #! line", printable(&name)));
        } else if !has_fallback {
            self.reads_variable(&name);
        }
    }

    pub fn compare_arithmetic(&mut self, arithmetic: &Arithmetic) {
        for part in arithmetic.text.parts {
            let (Part::Literal(text) | Part::Quoted(text)) = *part else { continue };
            let names = text.split(|&byte| !NAME_BYTES.contains(byte)).filter(|name| !name.is_empty());
            names.for_each(|name| self.reads_variable(name));
        }
    }

    pub fn compare_assignment(&mut self, name: &[u8]) {
        if index_in(OBEYED, name).is_some() {
            self.had_from_bash(&printable(name));
        }
    }

    pub fn compare_builtin(&mut self, name: &[u8], operands: &[&Word]) {
        if self.language != Language::BashAsSh {
            return;
        }
        let text = |index: usize| operands.get(index).and_then(|word| constant(word)).unwrap_or_default();
        let decoded = match name {
            b"printf" => {
                let format = usize::from(text(0) == b"--");
                let decodes_operands = text(format).windows(2).any(|pair| pair == b"%b");
                format..if decodes_operands { operands.len() } else { format + 1 }
            }
            b"echo" if echo_decodes((0..operands.len()).map(text)) => 0..operands.len(),
            _ => 0..0,
        };
        if decoded.into_iter().any(|index| has_escape(&text(index), b"uUE")) {
            self.had_from_bash("the escape \\u, \\U or \\E");
        }
        if is_builtin(name, true) && !is_builtin(name, false) {
            self.had_from_bash(&printable(name));
        }
    }
}
