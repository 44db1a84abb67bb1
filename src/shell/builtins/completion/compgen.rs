//! `compgen`.

use super::Specification;
use super::actions::{Action, Matches, add_completions};
use super::generate::{add_folders, generate};
use crate::shell::builtins::flags::Flags;
use crate::shell::state::builtin::Operands;
use crate::shell::state::prompt_settings::{CompletionOptions, Question};
use crate::shell::words::assign::literal;
use crate::shell::{Flow, Shell, Status};

pub fn compgen(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let mut flags = Flags::new(operands, "abcdefgjksuvo:A:G:W:P:S:X:F:C:");
    let (mut specification, mut has_options) = (Specification::default(), false);
    while let Some(letter) = flags.next(shell)? {
        specification.take_option(shell, letter, flags.argument)?;
        has_options = true;
    }
    if specification.text(b'F').is_some() {
        shell.say(b"warning: -F option may not work as you expect");
    }
    if specification.text(b'C').is_some() {
        shell.say(b"warning: -C option may not work as you expect");
    }
    let word = flags.operands.first().copied().unwrap_or_default();
    let question = Question {
        command: b"compgen",
        word,
        previous: b"",
        line: b"",
        words: literal::EMPTY,
        numbers: [0, 0, 0, -1],
    };
    let mut matches = Matches::new(word);
    generate(shell, &specification, &question, &mut matches)?;
    add_folders(shell, specification.options, &mut matches)?;
    if matches.found.is_empty() && specification.options.has(CompletionOptions::DEFAULT) {
        add_completions(shell, Action::File, &mut matches)?;
    }
    matches.found.iter().for_each(|found| shell.out.print_line(found));
    Ok(Status::of(!has_options || !matches.found.is_empty()))
}
