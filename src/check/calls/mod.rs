//! The programs that a simple command starts. Each call is either named, or counted as unseen.

mod assignments;
mod assumptions;
mod evaluation;
mod values;
mod wrappers;

use super::catalogue::Need;
use super::findings::{Call, Kind, Manner, Unseen, UnseenKind};
use super::guards::{Fact, MOST_FACTS};
use super::interpreter::FirstLine;
use super::script::Script;
use super::walk::constant;
use super::{Text, last_name, shown};
use crate::memory::arena::List;
use crate::memory::stack;
use crate::memory::vector::Bytes;
use crate::profile::Part;
use crate::syntax::tree::{Line, Word};
use crate::text::{index_in, pieces};
use alloc::collections::BTreeSet;
use alloc::format;
use alloc::vec::Vec;
use evaluation::Evaluations;
use values::{Certainty, Field, Template, Values};
pub use values::{plain_parameter, written};
use wrappers::{Started, Wrapper};

/// These are filled only on a running system.
const MOUNTED_LATER: &[u8] = b"/dev/:/proc/:/run/:/sys/:/tmp/";
/// A longer chain of wrappers is not followed, since `find` reads all its arguments at each link.
const MOST_WRAPPERS: usize = 16;

/// A command that waits for the values of its variables.
struct Waiting {
    line: Line,
    facts: Vec<Fact>,
    words: Vec<Template>,
    manner: Manner,
    is_counted: bool,
}

/// What is kept while a script is read, to resolve its calls.
#[derive(Default)]
pub struct Calls {
    /// The function being read, or else empty.
    pub function: Text,
    /// The command being read may be passed over, even if that function runs.
    pub is_in_branch: bool,
    /// The command is part of a text that is counted as unseen as a whole.
    is_counted: bool,
    /// The subject of a `case` as it is written, and all that it can be in the item that has just begun.
    choices: Option<(Text, Vec<Text>)>,
    values: Values,
    evaluations: Evaluations,
    waiting: Vec<Waiting>,
    /// The operands of `.`, which wait for the values of their variables too.
    sourced: Vec<(Line, Template)>,
    /// The variables that hold the words of a `for` loop that is being read.
    loop_variables: BTreeSet<Text>,
    /// Where `command` is assigned, which OpenRC starts.
    service_line: Option<Line>,
    /// Text that comes from a variable may name that variable again, so it is followed only once.
    is_last_round: bool,
}

pub fn is_mounted_later(path: &[u8]) -> bool {
    pieces(MOUNTED_LATER, b':').any(|folder| path.starts_with(folder))
}

/// Whether it could be the name of a program, rather than a pattern or a fragment of text.
fn is_program_name(name: &[u8]) -> bool {
    let is_relative = name.contains(&b'/') && !name.starts_with(b"/");
    !is_relative
        && !matches!(name, [] | [b'-' | b'~', ..])
        && !name.iter().any(|byte| b"*?={}()<>|&;$`'\"".contains(byte))
}

/// These builtins are followed only where they are called by name.
fn reads_text(name: &[u8]) -> bool {
    index_in(". source eval command builtin trap", name).is_some()
}

/// Whether a program whose arguments are not known would start another.
fn hides_command(program: &Field) -> bool {
    program.text().is_some_and(|name| is_program_name(name) && Wrapper::named(last_name(name)).is_some())
}

fn is_own_path(field: &Field) -> bool {
    index_in("$0 $BASH_SOURCE", &field.word.written).is_some()
}

impl Script {
    /// Notes the call that `words` make, and those that it makes in turn.
    pub fn call(&mut self, words: &[&Word], manner: Manner) {
        let Some((first, arguments)) = words.split_first() else { return };
        let name = constant(first);
        if let Some(name) = &name {
            let constants = arguments.iter().filter_map(|word| constant(word));
            self.calls.evaluations.note_arguments(name, constants);
        }
        let is_simple = |name: &Text| {
            is_program_name(name) && !reads_text(name) && Wrapper::named(last_name(name)).is_none()
        };
        if let Some((subject, choices)) = self.calls.choices.take()
            && Some(subject) == plain_parameter(&self.names, first)
            && choices.iter().all(is_simple)
        {
            return choices.iter().for_each(|name| self.note_call(name, manner, Certainty::Assigned));
        }
        let has_inner = name.is_none_or(|name| Wrapper::named(last_name(&name)).is_some());
        let words = if has_inner { words } else { &words[..1] };
        let words: Vec<_> = words.iter().map(|word| Template::of(&self.names, word)).collect();
        if words.iter().all(Template::is_literal) {
            self.resolve(&words, manner);
        } else {
            self.wait(words, manner);
        }
    }

    fn wait(&mut self, words: Vec<Template>, manner: Manner) {
        let (facts, is_counted) = (self.facts.clone(), self.calls.is_counted);
        self.calls.waiting.push(Waiting { line: self.line, facts, words, manner, is_counted });
    }

    /// Visits an item of a `case`, whose first command may be the subject itself, as in `start | stop) "$1"`.
    pub fn choosing(&mut self, subject: Option<Text>, patterns: List<Word>, visit: impl FnOnce(&mut Self)) {
        let name = |word: &Word| constant(word).filter(|name| !name.contains(&b'['));
        self.calls.choices = subject.zip(patterns.into_iter().map(name).collect());
        visit(self);
        self.calls.choices = None;
    }

    /// Resolves the calls that have waited for the end of the script, whose text is given.
    pub fn finish_calls(&mut self, text: &[u8]) {
        let is_service = FirstLine::of(text).is_some_and(|line| {
            line.command()
                .first()
                .is_some_and(|name| index_in("openrc-run runscript", last_name(name)).is_some())
        });
        if is_service && let Some(line) = self.calls.service_line {
            self.line = line;
            self.wait([&b"command"[..], b"command_args"].map(Template::variable).into(), Manner::Program);
        }
        while !self.calls.waiting.is_empty() {
            for Waiting { line, facts, words, manner, is_counted } in core::mem::take(&mut self.calls.waiting)
            {
                self.line = line;
                self.facts = facts;
                self.calls.is_counted = is_counted;
                self.resolve(&words, manner);
            }
            self.calls.is_last_round = true;
        }
        self.define_made_functions();
        self.finish_assumptions();
    }

    fn resolve(&mut self, words: &[Template], manner: Manner) {
        let mut fields = Vec::new();
        for word in words {
            fields.extend(self.calls.values.fields(word));
            // With another value, a word that vanishes before the name would be the name.
            if fields.is_empty() {
                self.assume_call(word);
            }
        }
        self.start(&fields, manner, 0);
    }

    fn start(&mut self, fields: &[Field], manner: Manner, wrappers: usize) {
        let Some((first, arguments)) = fields.split_first().filter(|(first, _)| !is_own_path(first)) else {
            return;
        };
        let is_too_late = |name| first.certainty > Certainty::Literal && reads_text(name);
        let name = first.text().filter(|name| is_program_name(name) && !is_too_late(name));
        let Some(name) = name.filter(|_| wrappers < MOST_WRAPPERS && !stack::is_exhausted()) else {
            return self.cannot_see(&first.word.written);
        };
        self.note_call(name, manner, first.certainty);
        if first.certainty > Certainty::Assigned || is_mounted_later(name) {
            self.cannot_see(&first.word.written);
        } else if first.certainty == Certainty::Assigned {
            self.assume_call(&first.word);
        }
        if manner == Manner::Applet {
            self.starts_busybox_shell(name);
        }
        let name = last_name(name);
        if name == b"bash"
            && arguments.iter().any(|field| index_in("$0 ${0...}", &field.word.written).is_some())
        {
            self.need(Need::PartOfAsh(Part::BASH), "starting itself again under bash");
        }
        self.findings.installs_applets |=
            name == b"busybox" && arguments.first().is_some_and(|field| field.is(b"--install"));
        let manner = if name == b"busybox" { Manner::Applet } else { Manner::Program };
        for started in Wrapper::named(name).map(|wrapper| wrapper.started(arguments)).unwrap_or_default() {
            match started {
                Started::Command(command) => self.start(command, manner, wrappers + 1),
                Started::Program(program) if hides_command(&program) => {
                    self.note_call(&program.start, manner, program.certainty);
                    self.cannot_see(&program.word.written);
                }
                Started::Program(program) => self.start(&[program], manner, wrappers + 1),
                Started::Shell(shell) if hides_command(&shell) => {
                    self.note_call(&shell.start, manner, shell.certainty)
                }
                Started::Shell(program) => self.start(&[program], manner, wrappers + 1),
                Started::Text(text) => self.call_of_shell(name, &text),
                Started::Script(file) if is_own_path(file) => {}
                Started::Script(file) => self.cannot_see(&[name, b" ", &file.word.written].concat()),
                Started::Unknown => self.cannot_see(&[name, b" ..."].concat()),
            }
        }
    }

    fn call_of_shell(&mut self, shell: &[u8], text: &Field) {
        let is_literal = text.is_whole && text.certainty == Certainty::Literal;
        if is_literal && matches!(shell, b"sh" | b"ash" | b"dash") && !self.is_for_bash() {
            self.command.clear();
            self.text(Bytes::of(&text.start), self.line);
        } else if self.calls.is_last_round && !is_literal
            || !self.text_for_shell(&text.start, text.is_whole)
            || text.certainty > Certainty::Assigned
        {
            self.cannot_see(&[shell, b" -c ", &text.word.written].concat());
        } else {
            self.assume_call(&text.word);
        }
    }

    pub fn cannot_see(&mut self, text: &[u8]) {
        if !self.calls.is_counted {
            self.findings.unseen.push(Unseen { line: self.line, kind: UnseenKind::Call, text: text.into() });
        }
    }

    fn note_call(&mut self, name: &[u8], manner: Manner, certainty: Certainty) {
        let checked = self.facts.iter().rev().filter_map(|fact| match fact {
            Fact::Exists(name) => Some(name.clone()),
            _ => None,
        });
        // The branch that names a program has often looked for it first.
        let is_guarded = self.is_guarded() || certainty == Certainty::Possible;
        let call =
            Call { name: name.into(), manner, is_guarded, checked: checked.take(MOST_FACTS).collect() };
        let first = self.findings.calls.entry(call).or_insert(self.line);
        first.0 = first.0.min(self.line.0);
    }

    pub fn starts_busybox_shell(&mut self, applet: &[u8]) {
        if matches!(applet, b"ash" | b"sh") {
            self.add(
                Kind::Busybox,
                &format!("busybox {} is started by name, so busybox must keep its shell", shown(applet)),
            );
        }
    }
}
