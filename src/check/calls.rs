//! The programs that a simple command starts, also behind `exec`, `env` and their kin.

use super::catalogue::Need;
use super::findings::{Call, Kind, Manner, Unseen, UnseenKind};
use super::guards::{Fact, MOST_FACTS};
use super::script::Script;
use super::walk::{constant, constant_start};
use super::{Text, last_name, shown};
use crate::memory::vector::Bytes;
use crate::profile::Part;
use crate::syntax::tree::{Name, Part as Piece, Word};
use alloc::format;

/// A command that starts the one after its own arguments.
struct Wrapper {
    name: &'static [u8],
    /// Its options that take an argument.
    with_argument: &'static [u8],
    /// How many operands of its own come first.
    operands: usize,
}

const fn wrapper(name: &'static str, with_argument: &'static str, operands: usize) -> Wrapper {
    Wrapper { name: name.as_bytes(), with_argument: with_argument.as_bytes(), operands }
}

const WRAPPERS: [Wrapper; 15] = [
    wrapper("busybox", "", 0),
    wrapper("cttyhack", "", 0),
    wrapper("doas", "Cu", 0),
    wrapper("env", "CSu", 0),
    wrapper("exec", "a", 0),
    wrapper("flock", "Ew", 1),
    wrapper("ionice", "cnp", 0),
    wrapper("nice", "n", 0),
    wrapper("nohup", "", 0),
    wrapper("setsid", "", 0),
    wrapper("stdbuf", "eio", 0),
    wrapper("sudo", "CDghpRTUu", 0),
    wrapper("time", "fo", 0),
    wrapper("timeout", "kst", 1),
    wrapper("xargs", "adEILnPs", 0),
];

impl Wrapper {
    /// The command among its arguments, if that can be told.
    fn command<'w, 'a>(&self, mut words: &'w [&'a Word<'a>]) -> Option<&'w [&'a Word<'a>]> {
        loop {
            let start = constant_start(words.first()?);
            let skipped = match start[..] {
                [b'-', b'-', ..] => 1,
                [b'-', ref letters @ ..] => {
                    let first = letters.iter().position(|letter| self.with_argument.contains(letter));
                    let takes_next =
                        first.is_some_and(|index| index + 1 == letters.len()) && constant(words[0]).is_some();
                    1 + usize::from(takes_next)
                }
                _ if start.contains(&b'=') && matches!(self.name, b"env" | b"sudo") => 1,
                _ => return words.get(self.operands..),
            };
            words = words.get(skipped..)?;
        }
    }
}

/// Whether it could be the name of a program, rather than a pattern or a fragment of text.
fn is_program_name(name: &[u8]) -> bool {
    let is_relative = name.contains(&b'/') && !name.starts_with(b"/");
    !is_relative
        && !matches!(name, [] | [b'-' | b'~', ..])
        && !name.iter().any(|byte| b"*?={}".contains(byte))
}

fn is_own_path(word: &Word) -> bool {
    matches!(word.parts.only(), Some(Piece::Parameter(_, parameter)) if parameter.name == Name::Positional(0))
}

impl Script {
    /// Notes the call that `words` make, and those that it makes in turn.
    pub fn call<'a>(&mut self, mut words: &[&'a Word<'a>], mut manner: Manner) {
        while let Some((word, arguments)) = words.split_first()
            && let Some(name) = constant(word).filter(|name| is_program_name(name))
        {
            self.note_call(name.clone(), manner);
            if manner == Manner::Applet {
                self.starts_busybox_shell(&name);
            }
            self.call_of_shell(last_name(&name), arguments);
            let Some(wrapper) = WRAPPERS.iter().find(|wrapper| wrapper.name == last_name(&name)) else {
                return;
            };
            words = wrapper.command(arguments).unwrap_or_default();
            manner = if wrapper.name == b"busybox" { Manner::Applet } else { Manner::Program };
        }
    }

    pub fn cannot_see(&mut self, text: Text) {
        self.findings.unseen.push(Unseen { line: self.line, kind: UnseenKind::Call, text });
    }

    /// A word without its quotes, and with no more of each expansion than its name.
    pub fn written(&self, word: &Word) -> Text {
        let pieces = word.parts.into_iter().map(|part| match *part {
            Piece::Literal(text) | Piece::Quoted(text) => text.into(),
            Piece::Parameter(_, parameter) => match parameter.name {
                Name::Variable(symbol) => [b"$", self.names.text(symbol)].concat(),
                Name::Positional(number) => format!("${number}").into(),
                Name::Special(byte) => [b'$', byte].into(),
            },
            _ => b"$(...)".into(),
        });
        pieces.flat_map(|piece: Text| piece).collect()
    }

    fn note_call(&mut self, name: Text, manner: Manner) {
        let checked = self.facts.iter().rev().filter_map(|fact| match fact {
            Fact::Exists(name) => Some(name.clone()),
            _ => None,
        });
        let call =
            Call { name, manner, is_guarded: self.is_guarded(), checked: checked.take(MOST_FACTS).collect() };
        self.findings.calls.entry(call).or_insert(self.line);
    }

    pub fn starts_busybox_shell(&mut self, applet: &[u8]) {
        if matches!(applet, b"ash" | b"sh") {
            self.add(
                Kind::Busybox,
                &format!("busybox {} is started by name, so busybox must keep its shell", shown(applet)),
            );
        }
    }

    fn call_of_shell(&mut self, name: &[u8], arguments: &[&Word]) {
        match (name, arguments) {
            (b"bash", _) if arguments.iter().any(|word| is_own_path(word)) => {
                self.need(Need::PartOfAsh(Part::BASH), "starting itself again under bash")
            }
            (b"sh" | b"ash" | b"dash", [option, text, ..])
                if option.literal() == Some(b"-c") && !self.is_for_bash() =>
            {
                if let Some(text) = constant(text) {
                    self.command.clear();
                    self.text(Bytes::of(&text), self.line);
                }
            }
            _ => {}
        }
    }
}
