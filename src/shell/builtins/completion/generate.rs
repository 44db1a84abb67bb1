//! The matches that a specification gives, for `compgen` and for Tab.

use super::Specification;
use super::actions::{Action, Matches, add_completions};
use super::word_list::expand_word_list;
use crate::edit::unquoted;
use crate::memory::stack::TOO_DEEP;
use crate::memory::vector::{Bytes, Vector};
use crate::pattern::Rules;
use crate::shell::builtins::messages::joined;
use crate::shell::state::context::Position;
use crate::shell::state::options::Opt;
use crate::shell::state::prompt_settings::{Completion, CompletionOptions, Question};
use crate::shell::words::expand::Hidden;
use crate::shell::words::quote::quote;
use crate::shell::{Flow, Shell, Status};
use crate::text::{QUOTE, ShortWord, pieces, take_byte};

/// The first four are for the `numbers` of a `Question`.
const LINE_VARIABLES: &[u8] = b"COMP_POINT COMP_TYPE COMP_KEY COMP_CWORD COMP_LINE COMP_WORDS";

/// By this a function says that it has loaded another specification.
const RETRY: Status = Status(124);

impl Shell {
    /// `None` if its function asks for another try.
    pub fn generate_for_tab(
        &mut self,
        completion: &Completion,
        question: &Question,
    ) -> Flow<Option<Vector<Bytes>>> {
        let mut matches = Matches::new(question.word);
        generate(self, &Specification::unpack(&completion.arguments), question, &mut matches)?;
        let options = self.prompting.tab_options();
        add_folders(self, options, &mut matches)?;
        Ok((!matches.wants_retry).then_some(matches.found))
    }

    pub fn paths_for_tab(&mut self, word: &[u8]) -> Flow<Vector<Bytes>> {
        let mut matches = Matches::new(word);
        add_completions(self, Action::File, &mut matches)?;
        Ok(matches.found)
    }
}

/// All but what `-o` adds.
pub(super) fn generate(
    shell: &mut Shell,
    specification: &Specification,
    question: &Question,
    matches: &mut Matches,
) -> Flow {
    gather(shell, specification, question, matches)?;
    let (prefix, suffix) =
        (specification.text(b'P').unwrap_or_default(), specification.text(b'S').unwrap_or_default());
    let filter = specification.text(b'X').map(|pattern| Filter::new(shell, pattern, question.word));
    for candidate in &core::mem::take(&mut matches.found) {
        if filter.as_ref().map_or(Ok(true), |filter| filter.keeps(shell, candidate))? {
            matches.found.push(joined(&[prefix, candidate, suffix]));
        }
    }
    Ok(())
}

pub(super) fn add_folders(shell: &mut Shell, options: CompletionOptions, matches: &mut Matches) -> Flow {
    if options.has(CompletionOptions::PLUSDIRS)
        || matches.found.is_empty() && options.has(CompletionOptions::DIRNAMES)
    {
        add_completions(shell, Action::Directory, matches)?;
    }
    Ok(())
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

fn gather(
    shell: &mut Shell,
    specification: &Specification,
    question: &Question,
    matches: &mut Matches,
) -> Flow {
    let start = unquoted(matches.word);
    for action in Action::all().filter(|&action| specification.actions.has(action)) {
        let mut more = Matches::new(if action.ignores_quotes() { &start } else { matches.word });
        add_completions(shell, action, &mut more)?;
        matches.add_all(&more.found);
    }
    if let Some(pattern) = specification.text(b'G') {
        matches.add_all(&shell.pathnames(pattern, Hidden::ByOption)?);
    }
    if let Some(list) = specification.text(b'W') {
        for word in expand_word_list(shell, list)?.iter().filter(|word| word.starts_with(&start)) {
            matches.add(word);
        }
    }
    for &letter in b"FC" {
        let Some(text) = specification.text(letter) else { continue };
        describe_line(shell, question)?;
        let arguments = &[question.command, question.word, question.previous];
        let result = match letter {
            b'F' => ask_function(shell, text, arguments, matches),
            _ => ask_program(shell, text, arguments, matches),
        };
        for name in pieces(LINE_VARIABLES, b' ') {
            forget(shell, name);
        }
        result?;
    }
    Ok(())
}

fn describe_line(shell: &mut Shell, question: &Question) -> Flow {
    for (name, &number) in pieces(LINE_VARIABLES, b' ').zip(&question.numbers) {
        shell.set_number(name, number)?;
    }
    shell.set_named(b"COMP_LINE", question.line)?;
    shell.set_named(b"COMP_WORDS", question.words)
}

/// It reports nothing, as an interrupt may be on its way.
fn forget(shell: &mut Shell, name: &[u8]) {
    let symbol = shell.variables.intern(name);
    _ = shell.variables.unset(symbol, None);
}

fn ask_function(shell: &mut Shell, name: &[u8], arguments: &[&[u8]], matches: &mut Matches) -> Flow {
    let symbol = shell.variables.intern(name);
    let Some(definition) = shell.commands.held_function(symbol) else {
        shell.say_all(&[b"function `", name, b"' not found"]);
        return Ok(());
    };
    // Its messages do not bear the name of `compgen`.
    let builtin = core::mem::replace(&mut shell.context.builtin, ShortWord::EMPTY);
    let result = shell.call(&definition, arguments, Position::Middle);
    shell.context.builtin = builtin;
    let replies = shell.variables.intern(b"COMPREPLY");
    shell.variables.get(replies).for_each(0, &mut |_, reply| {
        matches.add(reply);
        true
    });
    forget(shell, b"COMPREPLY");
    matches.wants_retry = result? == RETRY;
    Ok(())
}

fn ask_program(shell: &mut Shell, command: &[u8], arguments: &[&[u8]], matches: &mut Matches) -> Flow {
    let mut call = joined(&[b"$(export COMP_LINE COMP_POINT COMP_TYPE COMP_KEY; ", command]);
    for argument in arguments {
        call.push(b' ');
        quote(&mut call, argument);
    }
    call.push(b')');
    for line in pieces(&shell.expand_template(&call)?, b'\n').filter(|line| !line.is_empty()) {
        matches.add(line);
    }
    Ok(())
}
