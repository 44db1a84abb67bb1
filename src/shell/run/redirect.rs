//! Redirection.

use crate::cond::{File, FileKind, Links};
use crate::memory::arena::{Arena, Builder, List};
use crate::memory::vector::{Bytes, Vector};
use crate::profile::{BASH, Bash};
use crate::rules::Rule;
use crate::shell::state::options::Opt;
use crate::shell::words::assign::{Reference, Selection};
use crate::shell::words::expand::Mode;
use crate::shell::{Flow, Shell};
use crate::syntax::layout;
use crate::syntax::tree::{Action, DescriptorVariable, Redirection, Traits, Update, Word};
use crate::sys::descriptor::{Move, Open, PIPE_ROOM, Pipe};
use crate::sys::{self, Errno, Fd, OwnProcess, network};
use crate::text::number::{Digits, parse_natural};

/// A redirection whose operand has been expanded.
#[derive(Clone, Copy)]
pub struct Expanded<'a> {
    pub target: Fd,
    action: Action,
    operand: &'a [u8],
    variable: Option<(Bash, Reference)>,
    /// The operand as it was written, for messages.
    word: Option<(Bash, &'a Word<'a>)>,
    /// It takes the place of `operand` and `variable`.
    postponed: Option<(Bash, Postponed<'a>)>,
}

/// A redirection that is expanded only once those before it are in effect, since it could tell the difference.
#[derive(Clone, Copy)]
struct Postponed<'a> {
    redirection: &'a Redirection<'a>,
    is_for_child: bool,
}

impl Expanded<'_> {
    #[inline(always)]
    pub fn is_postponed(&self) -> bool {
        self.postponed.is_some()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Duration {
    /// Until the present command ends.
    Command,
    /// Until a subshell has started, which alone keeps them. That goes for `{name}>file` too.
    Subshell,
    /// In a process that is about to become another program.
    Process,
}

/// No value holds a NUL, so none is mistaken for this.
const AMBIGUOUS: &[u8] = b"\0";

/// How a redirection opens its file, if it has one.
fn opening(action: Action) -> Option<Open> {
    Some(match action {
        Action::Write | Action::WriteBoth | Action::Clobber => Open::Truncate,
        Action::Append | Action::AppendBoth => Open::Append,
        Action::Read => Open::Read,
        Action::ReadWrite => Open::ReadWrite,
        Action::CopyInput | Action::CopyOutput | Action::HereDocument | Action::HereString => return None,
    })
}

impl Shell {
    #[inline(always)]
    pub fn expands_in_turn(&self) -> Option<Bash> {
        self.context.options.personality().witness(Rule::ProgramsRedirectInChild)
    }

    /// For a compound command. Returns false after reporting a failure.
    pub fn expand_and_redirect(&mut self, redirections: List<Redirection>, duration: Duration) -> Flow<bool> {
        let arena = &Arena::new();
        let redirections = self.expand_operands(redirections, self.expands_in_turn(), arena)?;
        let process = self.process()?;
        self.redirect(process, redirections, duration)
    }

    pub fn expand_operands<'a>(
        &mut self,
        redirections: List<'a, Redirection<'a>>,
        may_postpone: Option<Bash>,
        arena: &'a Arena,
    ) -> Flow<List<'a, Expanded<'a>>> {
        let (mut expanded, mut must_wait) = (Builder::new(), false);
        for redirection in redirections {
            let (word, target, action) =
                (redirection.operand.get(), Fd(redirection.descriptor), redirection.action);
            if let Some(bash) = may_postpone
                && !expanded.list.is_empty()
                && (must_wait || word.traits.has_any(Traits::RUNS))
            {
                let postponed =
                    Some((bash, Postponed { redirection, is_for_child: self.context.stands_in_for_child }));
                expanded.push(
                    arena,
                    Expanded { target, action, operand: b"", variable: None, word: None, postponed },
                );
                // Whatever follows must keep its turn.
                must_wait = true;
                continue;
            }
            must_wait = redirection.variable.is_some();
            let is_text = matches!(redirection.action, Action::HereDocument | Action::HereString);
            let operand = if is_text {
                self.expand(word, Mode::Text, arena)
            } else {
                self.expand_file_operand(word, arena)
            }?;
            let variable = match redirection.variable {
                Some((bash, variable)) => Some((bash, self.descriptor_holder(variable, arena)?)),
                None => None,
            };
            expanded.push(
                arena,
                Expanded {
                    target,
                    action,
                    operand,
                    variable,
                    word: Bash::BUILT.map(|bash| (bash, word)),
                    postponed: None,
                },
            );
        }
        Ok(expanded.list)
    }

    /// Expands redirections so that neither their side effects nor their errors reach the shell.
    pub fn expand_for_child<'a>(
        &mut self,
        redirections: List<'a, Redirection<'a>>,
        may_postpone: Option<Bash>,
        arena: &'a Arena,
    ) -> Flow<List<'a, Expanded<'a>>> {
        let (checkpoint, status) = (self.variables.checkpoint(), self.context.status);
        // Or `RANDOM` would give the same number each time.
        self.variables.forget_seed();
        let outer = core::mem::replace(&mut self.context.stands_in_for_child, true);
        let expanded = self.expand_operands(redirections, may_postpone, arena);
        self.context.stands_in_for_child = outer;
        self.variables.roll_back(checkpoint);
        expanded.inspect(|_| self.context.status = status)
    }

    fn redirect_postponed(
        &mut self,
        process: OwnProcess,
        postponed: Postponed,
        duration: Duration,
    ) -> Flow<bool> {
        let arena = &Arena::new();
        let alone = List::of(arena, *postponed.redirection);
        // A subshell must see what its operands assign.
        let expanded = if postponed.is_for_child && duration != Duration::Subshell {
            match self.expand_for_child(alone, None, arena) {
                Ok(expanded) => expanded,
                Err(unwind) => return self.survive(unwind).map(|_| false),
            }
        } else {
            self.expand_operands(alone, None, arena)?
        };
        self.redirect(process, expanded, duration)
    }

    /// Returns false after reporting a failure.
    pub fn redirect(
        &mut self,
        process: OwnProcess,
        redirections: List<Expanded>,
        duration: Duration,
    ) -> Flow<bool> {
        for redirection in redirections {
            if let Some((_, postponed)) = redirection.postponed {
                if !self.redirect_postponed(process, postponed, duration)? {
                    return Ok(false);
                }
                continue;
            }
            let result = loop {
                match if BASH {
                    self.apply_as_bash(process, redirection, duration)?
                } else {
                    self.apply(process, redirection, duration)
                } {
                    Err(Errno::INTERRUPTED) if BASH && duration == Duration::Subshell => {
                        self.handle_signals_as_parent()?
                    }
                    Err(Errno::INTERRUPTED) if duration != Duration::Process => self.handle_signals()?,
                    result => break result,
                }
            };
            if let Err(error) = result {
                if let Some((_, word)) = redirection.word
                    && self.reports_word(word, redirection, error)
                {
                    return Ok(false);
                }
                let mut digits = Digits::default();
                let subject = match redirection.action {
                    Action::HereDocument | Action::HereString => b"here-document",
                    action if error == Errno::CLOSED && opening(action).is_some() => {
                        digits.format(redirection.target.0.into())
                    }
                    _ if error == Errno::EXISTS && self.follows(Rule::BashWording) => {
                        self.warn(redirection.operand, "cannot overwrite existing file");
                        return Ok(false);
                    }
                    _ => redirection.operand,
                };
                self.warn_errno(subject, error);
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A trap that runs while a subshell's FIFO is being opened is the shell's own, so what it assigns stays.
    fn handle_signals_as_parent(&mut self) -> Flow {
        let length = self.variables.journal_length();
        let outer = core::mem::replace(&mut self.context.stands_in_for_child, false);
        let result = self.handle_signals();
        self.context.stands_in_for_child = outer;
        self.variables.keep_changes_since(length);
        result
    }

    /// The redirection as one step that cannot block, if it is one.
    pub fn as_move<'a>(&mut self, redirection: &'a Expanded) -> Option<Move<'a>> {
        let Expanded { target, action, operand, .. } = *redirection;
        match action {
            _ if self.descriptors.is_own(target)
                || redirection.variable.is_some()
                || redirection.is_postponed() =>
            {
                None
            }
            Action::CopyInput | Action::CopyOutput if operand == b"-" => Some(Move::Close),
            Action::CopyInput | Action::CopyOutput => {
                let source = Fd(parse_natural(operand)?);
                // Scripts save a descriptor with either operator, so only one that is about to be used must suit it.
                let is_strict = self.follows(Rule::CopiesCheckDirection);
                let is_output = matches!(target, Fd::STDOUT | Fd::STDERR);
                match action {
                    _ if source == target || self.descriptors.is_own(source) => None,
                    Action::CopyOutput if is_strict || is_output => {
                        Some(Move::CopyUnless(source, Open::Read))
                    }
                    Action::CopyInput if is_strict => Some(Move::CopyUnless(source, Open::Write)),
                    _ => Some(Move::CopyOf(source)),
                }
            }
            Action::WriteBoth | Action::AppendBoth => None,
            Action::HereDocument | Action::HereString if operand.len() < PIPE_ROOM => {
                Some(Move::Text { text: &redirection.operand, adds_newline: action == Action::HereString })
            }
            _ if operand == b"/dev/null" && !self.is_on(Opt::NOCLOBBER) => opening(action).map(Move::Null),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn expand_file_operand<'a>(&mut self, word: &Word<'a>, arena: &'a Arena) -> Flow<&'a [u8]> {
        if self.follows(Rule::RedirectionOperandIsSplit) {
            self.expand_to_one(word, arena)
        } else {
            self.expand(word, Mode::Text, arena)
        }
    }

    /// Whether the word of `operand` gave no field or several, which it then reports.
    #[inline(always)]
    pub fn reports_ambiguous(&mut self, word: &Word, operand: &[u8]) -> bool {
        let is_ambiguous = BASH && operand == AMBIGUOUS;
        if is_ambiguous {
            self.warn_of_word(word, "ambiguous redirect");
        }
        is_ambiguous
    }

    /// Reports the failures for which bash names the operand as it was written.
    fn reports_word(&mut self, word: &Word, redirection: &Expanded, error: Errno) -> bool {
        let is_bad_copy = error == Errno::CLOSED
            && matches!(redirection.action, Action::CopyInput | Action::CopyOutput)
            && self.follows(Rule::BashWording);
        if is_bad_copy {
            self.warn_of_word(word, "Bad file descriptor");
        }
        is_bad_copy || self.reports_ambiguous(word, redirection.operand)
    }

    fn warn_of_word(&mut self, word: &Word, cause: &str) {
        let mut text = Bytes::new();
        layout::push_word(word, self.variables.names(), &mut text);
        self.warn_verbatim(text, cause.as_bytes());
    }

    fn descriptor_holder<'a>(
        &mut self,
        variable: &DescriptorVariable<'a>,
        arena: &'a Arena,
    ) -> Flow<Reference> {
        let DescriptorVariable { symbol, subscript } = *variable;
        let selection = match subscript {
            Some(subscript) => Selection::Element(self.index(symbol, subscript, arena)?),
            None => Selection::Variable,
        };
        Ok(Reference { symbol, selection })
    }

    /// bash splits the operand and expands pathnames. Anything but one field gives a name that no file has.
    fn expand_to_one<'a>(&mut self, word: &Word<'a>, arena: &'a Arena) -> Flow<&'a [u8]> {
        let mut fields = Vector::new();
        self.expand_fields(word, arena, &mut fields)?;
        Ok(if let [only] = fields[..] { only } else { AMBIGUOUS })
    }

    /// Like `apply`, with `{name}>file` and `n>&m-`.
    fn apply_as_bash(
        &mut self,
        process: OwnProcess,
        redirection: &Expanded,
        mut duration: Duration,
    ) -> Flow<sys::Result<()>> {
        let mut step = Expanded { variable: None, ..*redirection };
        let is_copy = matches!(step.action, Action::CopyInput | Action::CopyOutput);
        if step.operand == AMBIGUOUS {
            return Ok(Err(Errno::INVALID));
        }
        let closes = is_copy && step.operand == b"-";
        if let Some((_, holder)) = redirection.variable {
            if closes {
                let behind = self.checked_behind(holder)?;
                let Some(number) =
                    self.variables.element(behind.symbol, behind.index()).and_then(parse_natural)
                else {
                    return Ok(Err(Errno::CLOSED));
                };
                step.target = Fd(number);
            } else {
                step.target = self.descriptors.vacant(process);
                // Such a descriptor outlasts the command.
                if duration == Duration::Command && !self.is_on(Opt::VARREDIR_CLOSE) {
                    duration = Duration::Process;
                }
            }
        }
        let moved = match step.operand.strip_suffix(b"-") {
            Some(number) if is_copy && self.follows(Rule::MovesDescriptors) => parse_natural(number).map(Fd),
            _ => None,
        };
        step.operand = &step.operand[..step.operand.len() - usize::from(moved.is_some())];
        if let Err(error) = self.apply(process, &step, duration) {
            return Ok(Err(error));
        }
        if !closes && let Some((_, holder)) = redirection.variable {
            let mut digits = Digits::default();
            let number = digits.format(step.target.0.into());
            if let Err(unwind) = self.assign(holder.symbol, holder.index(), Update::Replace, number) {
                process.close(step.target);
                return self.survive(unwind).map(|_| Err(Errno::INVALID));
            }
        }
        Ok(match moved.filter(|&source| source != step.target) {
            Some(target) => self.apply(process, &Expanded { target, operand: b"-", ..step }, duration),
            None => Ok(()),
        })
    }

    fn apply(&mut self, process: OwnProcess, redirection: &Expanded, duration: Duration) -> sys::Result<()> {
        let Expanded { target, mut action, operand, .. } = *redirection;
        if duration != Duration::Process {
            let may_go_low = self.follows(Rule::SavesInLowDescriptors);
            self.descriptors.change(process).save(process, target, may_go_low)?;
        } else if BASH {
            self.descriptors.change(process).make_room(process, target)?;
        }
        match self.as_move(redirection) {
            // Text for the shell's own `read` is better written at once, and noted.
            None | Some(Move::Text { .. }) => {}
            Some(change) => return process.perform(change, target),
        }
        let source = parse_natural(operand).map(Fd);
        if action == Action::CopyOutput && target == Fd::STDOUT && source.is_none() {
            action = Action::WriteBoth;
        }
        let opened = match (action, opening(action)) {
            (_, Some(_)) if BASH && network::names_socket(operand) => process.connect(operand),
            (Action::Write | Action::WriteBoth, _) if self.is_on(Opt::NOCLOBBER) => {
                open_without_clobbering(process, operand)
            }
            (_, Some(how)) => process.open(operand, how),
            (Action::CopyInput | Action::CopyOutput, _) => {
                return if source == Some(target) { Ok(()) } else { Err(Errno::CLOSED) };
            }
            _ => {
                let text = Bytes::of_both(operand, if action == Action::HereString { b"\n" } else { b"" });
                here_document(process, &text)
                    .inspect(|_| self.descriptors.change(process).note_sole_reader(target))
            }
        };
        process.move_to(opened?, target)?;
        if matches!(action, Action::WriteBoth | Action::AppendBoth) {
            return self.apply(
                process,
                &Expanded {
                    target: Fd::STDERR,
                    action: Action::CopyOutput,
                    operand: b"1",
                    variable: None,
                    word: None,
                    postponed: None,
                },
                duration,
            );
        }
        Ok(())
    }
}

fn open_without_clobbering(process: OwnProcess, path: &[u8]) -> sys::Result<Fd> {
    let is_regular = |fd: Fd| {
        process
            .file_view()
            .metadata(File::Descriptor(fd.0), Links::Follow)
            .is_ok_and(|file| file.kind == FileKind::Regular)
    };
    match process.open(path, Open::Create) {
        Err(Errno::EXISTS) => match process.open(path, Open::Write) {
            Ok(existing) if is_regular(existing) => {
                process.close(existing);
                Err(Errno::EXISTS)
            }
            Err(Errno::NOT_FOUND) => Err(Errno::EXISTS),
            result => result,
        },
        result => result,
    }
}

/// A descriptor that reads `text`. It needs no file system.
fn here_document(process: OwnProcess, text: &[u8]) -> sys::Result<Fd> {
    let Pipe { reader, writer } = process.pipe()?;
    let written = if process.make_room(writer, text.len()) {
        process.write_all(writer, text)
    } else {
        process.fork().map(|child| {
            if child.is_none() {
                process.close(reader);
                sys::exit(process.write_all(writer, text).is_err().into());
            }
        })
    };
    process.close(writer);
    written.map(|()| reader).inspect_err(|_| process.close(reader))
}
