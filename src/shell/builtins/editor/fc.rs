//! `fc`: listing earlier commands, and running them again after a change.

use super::listing::{Margin, list};
use crate::edit::{History, Turn, find};
use crate::memory::vector::Bytes;
use crate::shell::builtins::{Flags, Operands};
use crate::shell::execute::Position;
use crate::shell::{Flow, Shell, Status, Unwind};
use crate::sys::{Fd, Plain};
use crate::text::number::{parse_natural, take_sign};
use crate::text::split_once;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    Edit,
    List,
    /// Runs one command again, without a text editor.
    Substitute,
}

struct Request<'a> {
    task: Task,
    is_reversed: bool,
    margin: Margin,
    /// As shell text.
    editor: &'a [u8],
    operands: Operands<'a>,
}

/// `fc [-r] [-e EDITOR] [FIRST [LAST]]`, `fc -l [-nr] [FIRST [LAST]]` and `fc -s [OLD=NEW] [FIRST]`
pub fn fc(shell: &mut Shell, operands: Operands, plain: Plain) -> Flow<Status> {
    let mut request = Request {
        task: Task::Edit,
        is_reversed: false,
        margin: Margin::Number,
        editor: b"${FCEDIT:-ed}",
        operands,
    };
    request.take_options(shell)?;
    let mut text = Bytes::new();
    match request.task {
        Task::List => {
            let history = &shell.editing.editor.history;
            if history.previous() <= history.oldest() {
                request.select(shell, &mut text)?;
            }
            shell.print(&text);
            return Ok(Status::SUCCESS);
        }
        _ if shell.editing.is_rerunning => return Err(shell.fail_with("cannot run itself")),
        Task::Edit => {
            request.select(shell, &mut text)?;
            shell.revise(plain, request.editor, &mut text)?;
        }
        Task::Substitute => request.substitute(plain, shell, &mut text)?,
    }
    shell.save(plain, &text, Turn::First);
    shell.editing.is_rerunning = true;
    let result = shell.run_text(text, Position::Middle);
    shell.editing.is_rerunning = false;
    result.map(|()| shell.status)
}

impl Request<'_> {
    fn take_options(&mut self, shell: &mut Shell) -> Flow {
        // A negative number is an operand.
        let mut end = 0;
        while self.operands.get(end).is_some_and(|word| !matches!(word, [b'-', b'0'..=b'9', ..])) {
            end += 1;
        }
        let mut flags = Flags::new(&self.operands[..end], "e:lnrs");
        while let Some(letter) = flags.next(shell)? {
            match letter {
                b'l' => self.task = Task::List,
                b'n' => self.margin = Margin::Tab,
                b'r' => self.is_reversed = true,
                b'e' if !matches!(flags.argument, [b'-']) => self.editor = flags.argument,
                _ => self.task = Task::Substitute,
            }
        }
        self.operands = &self.operands[end - flags.operands.len()..];
        Ok(())
    }

    #[inline(never)]
    fn substitute(&mut self, plain: Plain, shell: &mut Shell, text: &mut Bytes) -> Flow {
        let (old, new) = split_once(self.operands.first().copied().unwrap_or_default(), b'=');
        if new.is_some() {
            self.operands.split_off_first();
        }
        self.select(shell, text)?;
        if let Some(new) = new
            && let Some(start) = find(text, old)
        {
            let rest = Bytes::of(&text[start + old.len()..]);
            text.truncate(start);
            text.append(new);
            text.append(&rest);
        }
        _ = plain.write_all(Fd::STDERR, text);
        Ok(())
    }

    /// The commands that the operands name, as they are to be listed or run.
    #[inline(never)]
    fn select(&self, shell: &mut Shell, text: &mut Bytes) -> Flow {
        const LISTED: usize = 16;
        let (is_listing, history) = (self.task == Task::List, &mut shell.editing.editor.history);
        if !is_listing {
            // What is run takes the place of `fc`.
            history.drop_present();
        }
        let mut ages = [history.previous(); 2];
        if is_listing {
            ages[0] = history.oldest().min(ages[0] + LISTED - 1);
        } else if history.oldest() == 0 {
            return Err(self.missing(shell, b"-1"));
        }
        for (index, operand) in self.operands.iter().enumerate() {
            if index > usize::from(self.task != Task::Substitute) {
                return Err(shell.fail(operand, "too many operands"));
            }
            ages[index] = self
                .find(&shell.editing.editor.history, operand)
                .ok_or_else(|| self.missing(shell, operand))?;
            if !is_listing {
                ages[1] = ages[index];
            }
        }
        let (first, last) = (ages[usize::from(self.is_reversed)], ages[usize::from(!self.is_reversed)]);
        list(
            &shell.editing.editor.history,
            first,
            last,
            if is_listing { self.margin } else { Margin::None },
            text,
        );
        Ok(())
    }

    fn missing(&self, shell: &mut Shell, operand: &[u8]) -> Unwind {
        shell.warn(operand, "not in the history");
        shell.abandon(Status::FAILURE)
    }

    /// The age of the entry with a number, of the one so many back, or of the newest that starts with a text.
    #[inline(never)]
    fn find(&self, history: &History, operand: &[u8]) -> Option<usize> {
        let (newest, mut digits) = (history.previous(), operand);
        let is_relative = take_sign(&mut digits);
        let Some(number) = parse_natural(digits) else {
            return (newest..history.oldest() + 1).find(|&age| history.entry(age).starts_with(operand));
        };
        let age = if is_relative { newest - 1 + number as usize } else { history.convert(number as usize) };
        let nearest = age.max(newest).min(history.oldest());
        // The nearest will do for the end of a range, but must not be run unseen.
        (nearest == age || self.task != Task::Substitute).then_some(nearest)
    }
}
