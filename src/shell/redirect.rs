//! Redirection.

use super::expand::Mode;
use super::options::Opt;
use super::{Flow, Shell};
use crate::cond::FileKind;
use crate::memory::arena::{Arena, Builder, List};
use crate::memory::vector::Bytes;
use crate::syntax::tree::{Action, Redirection};
use crate::sys::descriptor::{Open, Pipe};
use crate::sys::{self, Errno, Fd, process};
use crate::text::number::{Digits, parse_natural};

/// A redirection whose operand has been expanded.
#[derive(Clone, Copy)]
pub struct Expanded<'a> {
    target: Fd,
    action: Action,
    operand: &'a [u8],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Duration {
    /// Until the present command ends.
    Command,
    /// In a process that is about to become another program.
    Process,
}

impl Expanded<'_> {
    fn opens_file(&self) -> bool {
        !matches!(
            self.action,
            Action::CopyInput | Action::CopyOutput | Action::HereDocument | Action::HereString
        ) && self.operand != b"/dev/null"
    }

    /// Opening a FIFO or a device can wait for another process.
    pub fn may_block(&self) -> bool {
        self.opens_file() || self.action == Action::CopyOutput && parse_natural(self.operand).is_none()
    }

    /// Whether a process that borrows the shell's memory must not perform it.
    pub fn needs_shell(&self, shell: &mut Shell) -> bool {
        shell.descriptors.is_own(self.target) || self.may_block() && crate::shell::traps::has_handlers()
    }

    /// Whether it could tell a deferred subshell from a real one.
    fn is_revealing(&self) -> bool {
        self.target == Fd::STDOUT
            || matches!(self.action, Action::CopyInput | Action::CopyOutput)
            || self.opens_file() && is_about_process(self.operand)
    }
}

/// Whether a path may name something that differs between processes, such as `/dev/stdout`.
pub fn is_about_process(path: &[u8]) -> bool {
    matches!(path.first_chunk(), Some(b"/dev/s" | b"/dev/f" | b"/proc/"))
}

impl Shell {
    pub(super) fn expand_redirections<'a>(
        &mut self,
        redirections: List<'a, Redirection<'a>>,
        arena: &'a Arena,
    ) -> Flow<List<'a, Expanded<'a>>> {
        let mut expanded = Builder::new();
        for redirection in redirections {
            let operand = self.expand(redirection.operand.get(), Mode::Text, arena)?;
            expanded.push(
                arena,
                Expanded { target: Fd(redirection.descriptor), action: redirection.action, operand },
            );
        }
        Ok(expanded.list)
    }

    /// Returns false after reporting a failure.
    pub(super) fn redirect(&mut self, redirections: List<Expanded>, duration: Duration) -> Flow<bool> {
        for redirection in redirections {
            if duration == Duration::Command && redirection.is_revealing() {
                self.need_process()?;
            }
            let result = loop {
                match self.apply(redirection, duration) {
                    Err(Errno::INTERRUPTED) if duration == Duration::Command => self.handle_signals()?,
                    result => break result,
                }
            };
            if let Err(error) = result {
                let mut digits = Digits::default();
                let subject = match redirection.action {
                    Action::HereDocument | Action::HereString => b"here-document",
                    _ if error == Errno::CLOSED && redirection.opens_file() => {
                        digits.format(redirection.target.0.into())
                    }
                    _ => redirection.operand,
                };
                self.warn_errno(subject, error);
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn apply(&mut self, redirection: &Expanded, duration: Duration) -> sys::Result<()> {
        let Expanded { target, mut action, operand } = *redirection;
        let source = parse_natural(operand).map(Fd);
        if action == Action::CopyOutput && target == Fd::STDOUT && source.is_none() && operand != b"-" {
            action = Action::WriteBoth;
        }
        if duration == Duration::Command {
            self.descriptors.save(target)?;
        }
        let opened = match action {
            Action::CopyInput | Action::CopyOutput => {
                return match source {
                    None if operand == b"-" => {
                        target.close();
                        Ok(())
                    }
                    Some(source) if source == target => Ok(()),
                    Some(source) if !self.descriptors.is_own(source) => source.copy_to(target),
                    _ => Err(Errno::CLOSED),
                };
            }
            Action::HereDocument => here_document(operand),
            Action::HereString => {
                let mut line = Bytes::of(operand);
                line.append(b"\n");
                here_document(&line)
            }
            Action::Write | Action::WriteBoth if self.options[Opt::NOCLOBBER] => {
                open_without_clobbering(operand)
            }
            Action::Write | Action::WriteBoth | Action::Clobber => Fd::open(operand, Open::Truncate),
            Action::Append | Action::AppendBoth => Fd::open(operand, Open::Append),
            Action::Read => Fd::open(operand, Open::Read),
            Action::ReadWrite => Fd::open(operand, Open::ReadWrite),
        };
        opened?.move_to(target)?;
        if matches!(action, Action::WriteBoth | Action::AppendBoth) {
            return self.apply(
                &Expanded { target: Fd::STDERR, action: Action::CopyOutput, operand: b"1" },
                duration,
            );
        }
        Ok(())
    }
}

fn open_without_clobbering(path: &[u8]) -> sys::Result<Fd> {
    match Fd::open(path, Open::Create) {
        Err(Errno::EXISTS) => match Fd::open(path, Open::Write) {
            Ok(existing) if existing.kind() == Ok(FileKind::Regular) => {
                existing.close();
                Err(Errno::EXISTS)
            }
            Err(Errno::NOT_FOUND) => Err(Errno::EXISTS),
            result => result,
        },
        result => result,
    }
}

/// A descriptor that reads `text`. It needs no file system.
fn here_document(text: &[u8]) -> sys::Result<Fd> {
    let Pipe { reader, writer } = Pipe::new()?;
    let written = if writer.make_room(text.len()) {
        writer.write_all(text)
    } else {
        process::fork().map(|child| {
            if child.is_none() {
                reader.close();
                sys::exit(writer.write_all(text).is_err().into());
            }
        })
    };
    writer.close();
    written.map(|()| reader).inspect_err(|_| reader.close())
}
