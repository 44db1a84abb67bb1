//! `compgen`.

use super::Specification;
use super::actions::{Action, Matches, add_completions};
use super::word_list::expand_word_list;
use crate::memory::stack::TOO_DEEP;
use crate::memory::vector::{Bytes, Vector};
use crate::pattern::Rules;
use crate::shell::builtins::callback::run_callback;
use crate::shell::builtins::flags::Flags;
use crate::shell::builtins::messages::joined;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::state::prompt_settings::CompletionOptions;
use crate::shell::words::assign::literal;
use crate::shell::words::expand::Hidden;
use crate::shell::words::quote::quote;
use crate::shell::{Flow, Shell, Status};
use crate::text::{QUOTE, pieces, take_byte};

/// What a function or a command is told of the line, when there is none.
const LINE_VARIABLES: [(&[u8], &[u8]); 6] = [
    (b"COMP_LINE", b""),
    (b"COMP_POINT", b"0"),
    (b"COMP_TYPE", b"0"),
    (b"COMP_KEY", b"0"),
    (b"COMP_CWORD", b"-1"),
    (b"COMP_WORDS", literal::EMPTY),
];

pub fn compgen(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let mut flags = Flags::new(operands, "abcdefgjksuvo:A:G:W:P:S:X:F:C:");
    let (mut specification, mut has_options) = (Specification::default(), false);
    while let Some(letter) = flags.next(shell)? {
        specification.take_option(shell, letter, flags.argument)?;
        has_options = true;
    }
    let word = flags.operands.first().copied().unwrap_or_default();
    let mut candidates = Matches { word, found: Vector::new() };
    gather(shell, &specification, &mut candidates)?;
    let mut matches = Matches { word, found: Vector::new() };
    let (prefix, suffix) =
        (specification.text(b'P').unwrap_or_default(), specification.text(b'S').unwrap_or_default());
    let filter = specification.text(b'X').map(|pattern| Filter::new(shell, pattern, word));
    for candidate in &candidates.found {
        if filter.as_ref().map_or(Ok(true), |filter| filter.keeps(shell, candidate))? {
            matches.found.push(joined(&[prefix, candidate, suffix]));
        }
    }
    let options = specification.options;
    if options.has(CompletionOptions::PLUSDIRS)
        || matches.found.is_empty() && options.has(CompletionOptions::DIRNAMES)
    {
        add_completions(shell, Action::Directory, &mut matches)?;
    }
    if matches.found.is_empty() && options.has(CompletionOptions::DEFAULT) {
        add_completions(shell, Action::File, &mut matches)?;
    }
    matches.found.iter().for_each(|found| shell.out.print_line(found));
    Ok(Status::of(!has_options || !matches.found.is_empty()))
}

/// The argument of `-X`.
struct Filter {
    pattern: Bytes,
    keeps_matches: bool,
}

impl Filter {
    /// `&` stands for the word.
    fn new(shell: &Shell, mut text: &[u8], word: &[u8]) -> Self {
        let starts_group = shell.is_on(Opt::EXTGLOB) && text.starts_with(b"!(");
        let keeps_matches = !starts_group && take_byte(&mut text, b'!');
        let mut pattern = Bytes::new();
        for &byte in text {
            if byte == b'&' && pattern.last() != Some(&b'\\') {
                word.iter().for_each(|&byte| pattern.append(&[QUOTE, byte]));
            } else {
                pattern.push(byte);
            }
        }
        Self { pattern, keeps_matches }
    }

    fn keeps(&self, shell: &mut Shell, candidate: &[u8]) -> Flow<bool> {
        let rules = Rules { fold_case: shell.is_on(Opt::NOCASEMATCH), ..shell.pattern_rules() };
        let matches = rules.matches(&self.pattern, candidate).map_err(|_| shell.fail_with(TOO_DEEP))?;
        Ok(matches == self.keeps_matches)
    }
}

/// A word as it has been typed so far, without its quotes.
fn unquoted(mut word: &[u8]) -> Bytes {
    let (mut text, mut open) = (Bytes::new(), None);
    while let Some(&byte) = word.split_off_first() {
        match byte {
            b'\\' if open != Some(b'\'') => text.push(*word.split_off_first().unwrap_or(&byte)),
            _ if open == Some(byte) => open = None,
            b'\'' | b'"' if open.is_none() => open = Some(byte),
            _ => text.push(byte),
        }
    }
    text
}

/// Adds the arguments that a function or a command gets: the command's name, the word, and the word before it.
fn push_arguments(call: &mut Bytes, word: &[u8]) {
    call.append(b" compgen ");
    quote(call, word);
    call.append(b" ''");
}

fn gather(shell: &mut Shell, specification: &Specification, matches: &mut Matches) -> Flow {
    for action in Action::all().filter(|&action| specification.actions.has(action)) {
        add_completions(shell, action, matches)?;
    }
    if let Some(pattern) = specification.text(b'G') {
        shell.pathnames(pattern, Hidden::ByOption)?.iter().for_each(|path| matches.found.push(path.clone()));
    }
    if let Some(list) = specification.text(b'W') {
        let start = unquoted(matches.word);
        for word in expand_word_list(shell, list)?.iter().filter(|word| word.starts_with(&start)) {
            matches.found.push(word.clone());
        }
    }
    if let Some(function) = specification.text(b'F') {
        shell.say(b"warning: -F option may not work as you expect");
        ask_function(shell, function, matches)?;
    }
    if let Some(command) = specification.text(b'C') {
        shell.say(b"warning: -C option may not work as you expect");
        let mut call = joined(&[b"$(export COMP_LINE= COMP_POINT=0 COMP_TYPE=0 COMP_KEY=0; ", command]);
        push_arguments(&mut call, matches.word);
        call.push(b')');
        for line in pieces(&shell.expand_template(&call)?, b'\n').filter(|line| !line.is_empty()) {
            matches.found.push(Bytes::of(line));
        }
    }
    Ok(())
}

fn ask_function(shell: &mut Shell, name: &[u8], matches: &mut Matches) -> Flow {
    let symbol = shell.variables.intern(name);
    if shell.commands.function(symbol).is_none() {
        shell.say(&joined(&[b"function `", name, b"' not found"]));
        return Ok(());
    }
    for (name, value) in LINE_VARIABLES {
        shell.set_named(name, value)?;
    }
    let mut call = Bytes::new();
    quote(&mut call, name);
    push_arguments(&mut call, matches.word);
    run_callback(shell, call)?;
    let replies = shell.variables.intern(b"COMPREPLY");
    shell.variables.get(replies).for_each(0, &mut |_, reply| {
        matches.found.push(Bytes::of(reply));
        true
    });
    for (name, _) in LINE_VARIABLES {
        let symbol = shell.variables.intern(name);
        shell.unset(symbol, None)?;
    }
    shell.unset(replies, None)
}
