//! `fc`: listing earlier commands, and running them again after a change.

mod bash;

use super::flags::Flags;
use super::history::{Margin, list};
use crate::edit::replace_range;
use crate::history::{CommandLine, find};
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::state::context::Position;
use crate::shell::{Flow, Shell, Status};
use crate::sys::{Fd, OwnProcess};
use crate::text::number::{parse_natural, take_sign};
use crate::text::split_once;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    Edit,
    List,
    /// Runs one command again, without a text editor.
    Substitute,
}

struct FcArguments<'a> {
    task: Task,
    is_reversed: bool,
    margin: Margin,
    /// As shell text.
    editor: &'a [u8],
    operands: Operands<'a>,
}

/// `fc [-r] [-e EDITOR] [FIRST [LAST]]`, `fc -l [-nr] [FIRST [LAST]]` and `fc -s [OLD=NEW] [FIRST]`
pub fn fc(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    let as_bash = shell.context.options.personality().witness(Rule::BashHistory);
    let mut arguments = FcArguments {
        task: Task::Edit,
        is_reversed: false,
        margin: Margin::Number,
        editor: if as_bash.is_some() { bash::default_editor(shell) } else { b"${FCEDIT:-ed}" },
        operands,
    };
    arguments.take_options(shell)?;
    if arguments.task != Task::List && shell.editing.is_rerunning {
        return Err(shell.fail_with("cannot run itself"));
    }
    if let Some(bash) = as_bash {
        return bash::fc(shell, &arguments, process, bash);
    }
    if arguments.task == Task::List {
        return arguments.push_commands(shell).map(|()| Status::SUCCESS);
    }
    // What is run takes the place of `fc`.
    shell.change_history(process).drop_present();
    arguments.margin = Margin::None;
    let mut change = None;
    if let (Task::Substitute, [first, rest @ ..]) = (arguments.task, arguments.operands)
        && let (old, Some(new)) = split_once(first, b'=')
    {
        change = Some((old, new));
        arguments.operands = rest;
    }
    arguments.push_commands(shell)?;
    let mut text = shell.out.take();
    if arguments.task == Task::Edit {
        shell.revise(process, arguments.editor, &mut text)?;
    } else {
        if let Some((old, new)) = change
            && let Some(start) = find(&text, old)
        {
            replace_range(&mut text, start, start + old.len(), new);
        }
        _ = process.write_all(Fd::STDERR, &text);
    }
    shell.save(process, &text, CommandLine::First);
    shell.editing.change(process).is_rerunning = true;
    let result = shell.run_text(text, Position::Middle);
    shell.editing.change(process).is_rerunning = false;
    result.map(|()| shell.context.status)
}

impl FcArguments<'_> {
    #[inline(never)]
    fn take_options(&mut self, shell: &mut Shell) -> Flow {
        let mut flags = Flags::new(self.operands, "e:lnrs0123456789");
        while let Some(letter) = flags.next(shell)? {
            match letter {
                // A negative number is the first operand.
                b'0'..=b'9' => return Ok(()),
                b'l' => self.task = Task::List,
                b'n' => self.margin = Margin::Tab,
                b'r' => self.is_reversed = true,
                b'e' if !matches!(flags.argument, [b'-']) => self.editor = flags.argument,
                _ => self.task = Task::Substitute,
            }
            self.operands = flags.operands;
        }
        self.operands = flags.operands;
        Ok(())
    }

    /// Appends the commands that the operands name to the shell's output, to be listed or taken back and run.
    fn push_commands(&self, shell: &mut Shell) -> Flow {
        let is_listing = self.task == Task::List;
        if self.operands.len() > if self.task == Task::Substitute { 1 } else { 2 } {
            return Err(shell.fail_with("too many operands"));
        }
        let history = shell.history();
        if is_listing && history.previous() > history.oldest() {
            return Ok(());
        }
        let mut first = self.age_of_operand(shell, 0, if is_listing { b"-16" } else { b"-1" })?;
        let mut last =
            if is_listing || self.operands.len() > 1 { self.age_of_operand(shell, 1, b"-1")? } else { first };
        if self.is_reversed {
            (first, last) = (last, first);
        }
        list(shell, first, last, self.margin);
        Ok(())
    }

    /// How far back the entry lies that operand `index` names, by its number, an offset or its first letters.
    /// `otherwise` stands in for a missing operand.
    fn age_of_operand(&self, shell: &mut Shell, index: usize, otherwise: &[u8]) -> Flow<usize> {
        let (history, operand) = (shell.history(), *self.operands.get(index).unwrap_or(&otherwise));
        let (newest, mut digits) = (history.previous(), operand);
        let is_relative = take_sign(&mut digits);
        let mut age = newest;
        if let Some(number) = parse_natural(digits) {
            age = if is_relative { newest - 1 + number as usize } else { history.age_of(number as usize) };
            // The nearest will do for the end of a range, but must not be run unseen.
            if self.task != Task::Substitute {
                age = age.max(newest).min(history.oldest());
            }
        } else {
            while age <= history.oldest() && !history.entry(age).starts_with(operand) {
                age += 1;
            }
        }
        if (1..=history.oldest()).contains(&age) {
            return Ok(age);
        }
        shell.warn(operand, "not in the history");
        Err(shell.abandon(Status::FAILURE))
    }
}
