//! Simple commands: words, then redirections, then assignments, then the command.

use super::Target;
use super::external::Program;
use super::resolve::Resolved;
use crate::memory::arena::{Arena, Builder, List};
use crate::memory::vector::{Bytes, Vector};
use crate::profile::{ARRAYS, BASH, Bash};
use crate::rules::Rule;
use crate::shell::run::redirect::{Duration, Expanded};
use crate::shell::state::builtin::{Builtin, Class, Run};
use crate::shell::state::context::{Position, Stage};
use crate::shell::state::options::Opt;
use crate::shell::state::variables::known::ForBash;
use crate::shell::state::variables::{Attributes, Binding, Owner, Scopes};
use crate::shell::words::assign::literal;
use crate::shell::words::expand::Mode;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::syntax::tree::{Assignment, Element, Part, Simple, Traits, Update, Word};
use crate::sys::{Fd, OwnProcess};
use crate::text::names::is_name;
use crate::text::{ShortWord, split_once};

impl Shell {
    pub(super) fn simple_command(&mut self, simple: &Simple, position: Position) -> Flow {
        self.context.substitution_status = Status::SUCCESS;
        let is_stage = BASH && self.context.stage == Stage::Starting;
        if BASH {
            let is_whole = is_stage || self.context.stage == Stage::Sole;
            self.context.stage = if is_whole { Stage::Running } else { Stage::None };
        }
        if !is_stage && let Some((_, text)) = simple.text {
            self.note_command(text);
            if !self.raise_debug()? {
                return Ok(());
            }
        }
        let (arena, mut fields) = (Arena::new(), Vector::new());
        let simple = if self.is_on(Opt::KEYWORD) { self.hoist_assignments(simple, &arena) } else { simple };
        // bash expands a stage's words before it counts the subshell.
        let uncounted = i32::from(is_stage && position == Position::Last);
        self.context.subshells = self.context.subshells.wrapping_sub(uncounted);
        let resolved = self.expand_command(simple, &arena, &mut fields);
        self.context.subshells = self.context.subshells.wrapping_add(uncounted);
        let resolved = resolved?;
        let is_bare = simple.redirections.is_empty() && !self.is_on(Opt::XTRACE);
        let status = match &resolved {
            None if is_bare => {
                self.assign_all(simple.assignments, None, &arena, None)?;
                self.context.substitution_status
            }
            Some(resolved) if is_bare && simple.assignments.is_empty() => {
                self.invoke(resolved, &fields, List::EMPTY, position)?
            }
            _ => {
                let (scope, descriptors) = (self.variables.scopes(), self.descriptors.mark());
                let is_redirected =
                    self.follows(Rule::ExitTrapRunsInPlace) && !simple.redirections.is_empty();
                let was_redirected = self.context.is_in_redirected_call;
                if is_redirected {
                    self.context.is_in_redirected_call = true;
                }
                let result = self.prepare_and_invoke(simple, resolved.as_ref(), &fields, &scope, position);
                if !self.keeps_scopes(&result) {
                    self.variables.end_command(scope);
                }
                self.restore_descriptors(descriptors);
                if is_redirected {
                    self.context.is_in_redirected_call = false;
                    if result.is_err() && self.context.cause == Cause::Exit {
                        _ = self.leave_for_failure();
                    }
                    self.context.is_in_redirected_call = was_redirected;
                }
                // What a test saw through its redirections is out of date.
                self.last_stat.advance();
                result?
            }
        };
        if crate::profile::EDITOR && self.is_on(Opt::INTERACTIVE) {
            self.note_last_argument(&fields);
        }
        if self.follows(Rule::BashVariables) {
            self.note_last_field(&fields);
            self.follow_posix_variable();
        }
        // The commands of `eval` and `.` have taken its place, but it is the one that `ERR` names.
        if let (Some((_, text)), Some(Resolved { target: Target::Builtin(_), .. })) = (simple.text, &resolved)
            && !status.is_success()
        {
            self.note_command(text);
        }
        if BASH
            && !self.jobs.coprocesses.is_empty()
            && let Some(process) = OwnProcess::get()
        {
            self.forget_ended_coprocesses(process);
        }
        if BASH {
            self.context.stage = Stage::None;
        }
        if is_stage {
            self.context.status = status;
            return Ok(());
        }
        self.conclude(status)
    }

    /// Under `set -k`, each word that looks like an assignment is one.
    fn hoist_assignments<'a>(&mut self, simple: &Simple<'a>, arena: &'a Arena) -> &'a Simple<'a> {
        let (mut assignments, mut words) = (Builder::new(), Builder::new());
        simple.assignments.into_iter().for_each(|&assignment| assignments.push(arena, assignment));
        for &word in simple.words {
            if let Some((Part::Literal(text), rest)) = word.parts.split()
                && let (name, Some(start)) = split_once(text, b'=')
                && is_name(name)
            {
                let mut parts = Builder::new();
                parts.push(arena, Part::Literal(start));
                rest.into_iter().for_each(|&part| parts.push(arena, part));
                let value = arena.store(Word { parts: parts.list, ..word });
                let element = arena.store(Element { subscript: None, update: Update::Replace, value });
                assignments.push(arena, Assignment { symbol: self.variables.intern(name), element });
            } else {
                words.push(arena, word);
            }
        }
        arena.store(Simple { assignments: assignments.list, words: words.list, ..*simple })
    }

    #[inline(never)]
    fn prepare_and_invoke(
        &mut self,
        simple: &Simple,
        resolved: Option<&Resolved>,
        fields: &[&[u8]],
        scope: &Scopes,
        position: Position,
    ) -> Flow<Status> {
        let (arena, mark) = (&Arena::new(), self.descriptors.mark());
        let prefix = resolved
            .filter(|resolved| !resolved.keeps_assignments(self, fields))
            .map(|resolved| Prefix { scope, resolved });
        let assigns_first = self.follows(Rule::AssignmentsBeforeRedirections);
        if assigns_first && resolved.is_none() {
            self.assign_and_trace(simple, None, fields, mark)?;
        }
        let is_program = matches!(resolved, Some(Resolved { target: Target::External, .. }));
        // An operand must not see the assignments that are for the command.
        let may_postpone =
            self.expands_in_turn().filter(|_| prefix.is_none() || simple.assignments.is_empty());
        let mut redirections = if is_program && self.follows(Rule::ProgramsRedirectInChild) {
            match self.expand_for_child(simple.redirections, may_postpone, arena) {
                Ok(redirections) => redirections,
                Err(unwind) => return self.survive(unwind),
            }
        } else {
            // Without a command, POSIX has redirections performed as if in a subshell.
            let drops_effects = resolved.is_none() && !self.follows(Rule::BareRedirectionKeepsEffects);
            let checkpoint = drops_effects.then(|| self.variables.checkpoint());
            let redirections = self.expand_operands(simple.redirections, may_postpone, arena);
            if let Some(checkpoint) = checkpoint {
                self.variables.roll_back(checkpoint);
            }
            redirections?
        };
        if assigns_first && resolved.is_some() {
            self.assign_and_trace(simple, prefix, fields, mark)?;
            if prefix.is_none() {
                self.export_lasting(simple.assignments)?;
            }
        }
        let is_left_to_child = is_program && self.may_leave_to_child(simple, redirections);
        if !is_left_to_child && !redirections.is_empty() {
            let process = self.process()?;
            if !self.redirect(
                process,
                core::mem::replace(&mut redirections, List::EMPTY),
                Duration::Command,
            )? {
                let is_fatal = resolved.is_some_and(|resolved| resolved.is_special(self));
                return if is_fatal { Err(self.abandon(Status::FAILURE)) } else { Ok(Status::FAILURE) };
            }
        }
        if !assigns_first {
            self.assign_and_trace(simple, prefix, fields, mark)?;
        }
        let Some(resolved) = resolved else { return Ok(self.context.substitution_status) };
        if matches!(resolved.target, Target::Builtin(builtin) if builtin.class() == Class::Exec) {
            let process = self.process()?;
            self.descriptors.change(process).release(process, mark);
            if BASH
                && simple.redirections.into_iter().any(|redirection| redirection.descriptor == Fd::STDIN.0)
            {
                self.context.has_redirected_input = true;
            }
            if BASH {
                self.note_closed_ends(process);
            }
        }
        if self.follows(Rule::BashVariables)
            && !self.is_on(Opt::POSIX)
            && self.variables.is_temporary(ForBash::Posix.symbol())
        {
            // The options that go with the mode are left alone, so that nothing outlasts the command.
            self.context.options[Opt::POSIX] = true;
            let result = self.invoke(resolved, fields, redirections, position);
            self.context.options[Opt::POSIX] = false;
            return result;
        }
        self.invoke(resolved, fields, redirections, position)
    }

    /// In bash's POSIX mode, assignments before a special built-in are exported, and outlast those before a call.
    fn export_lasting(&mut self, assignments: List<Assignment>) -> Flow {
        for &Assignment { symbol, .. } in assignments {
            if self.variables.is_temporary(symbol) {
                let process = self.process()?;
                self.variables.outlast_command(process, symbol);
            }
            self.variables.add_attributes(symbol, Attributes::EXPORTED);
        }
        Ok(())
    }

    /// POSIX mode is on while `POSIXLY_CORRECT` is set, however that came about.
    fn follow_posix_variable(&mut self) {
        let is_set = self.variables.get(ForBash::Posix.symbol()).is_set();
        if is_set != self.is_on(Opt::POSIX) {
            self.enter_posix_mode(is_set);
        }
    }

    /// `mark` is where the command's redirections begin.
    fn assign_and_trace(
        &mut self,
        simple: &Simple,
        prefix: Option<Prefix>,
        fields: &[&[u8]],
        mark: usize,
    ) -> Flow {
        let arena = &Arena::new();
        if self.is_on(Opt::XTRACE) && self.follows(Rule::BashTrace) {
            self.assign_all(simple.assignments, prefix, arena, Some(&mut Bytes::new()))?;
            return self.trace_fields(fields);
        }
        let mut trace = if self.is_on(Opt::XTRACE) { Some(self.start_trace()?) } else { None };
        self.assign_all(simple.assignments, prefix, arena, trace.as_mut())?;
        trace.map_or(Ok(()), |trace| self.finish_trace(trace, fields, mark))
    }

    /// An external command's own process redirects, unless something could tell the difference.
    fn may_leave_to_child(&mut self, simple: &Simple, redirections: List<Expanded>) -> bool {
        // In bash a subshell that lists its descriptors, to close them, must find no saved copy.
        let is_required = self.follows(Rule::ProgramsRedirectInChild) && self.identity.is_subshell;
        !simple
            .assignments
            .into_iter()
            .any(|assignment| assignment.element.value.traits.has_any(Traits::RUNS))
            && redirections.into_iter().all(|redirection| {
                // Under job control a job that waits to open a FIFO can then be stopped.
                (self.jobs.is_controlling() || is_required)
                    && !self.descriptors.is_own(redirection.target)
                    && !redirection.is_postponed()
                    || self.as_move(redirection).is_some()
            })
            && (is_required || self.takes_shortcuts())
            && self.not_found_handler().is_none()
    }

    /// With a `prefix` they are exported, and last only as long as its command.
    fn assign_all(
        &mut self,
        assignments: List<Assignment>,
        prefix: Option<Prefix>,
        arena: &Arena,
        mut trace: Option<&mut Bytes>,
    ) -> Flow {
        for &Assignment { mut symbol, element } in assignments {
            if element.subscript.is_some() && prefix.is_some() && self.follows(Rule::BashVariables) {
                let name = self.variables.copy_name(symbol);
                self.warn(&name, "an element cannot be assigned for a command");
                continue;
            }
            let traces_apart = trace.is_some() && self.follows(Rule::BashTrace);
            let is_array = matches!(element.value.parts.only(), Some(Part::Array(_)));
            if traces_apart && is_array {
                self.trace_assignment_apart(symbol, element, None)?;
            }
            // For bash, a list in front of a command is only text.
            let is_text = is_array && self.follows(Rule::BashVariables) && prefix.is_some();
            if BASH && is_array {
                self.context.keeps_elements_whole =
                    Bash::BUILT.filter(|_| is_text || self.variables.is_table(symbol));
            }
            let mut value = self.expand(element.value, Mode::Assignment, arena)?;
            if is_text {
                value = arena.bytes(&literal::spell(value));
            }
            let index = match element.subscript {
                Some(subscript) if ARRAYS => Some(self.index(symbol, subscript, arena)?),
                _ => None,
            };
            match &mut trace {
                Some(_) if traces_apart && is_array => {}
                Some(_) if traces_apart => self.trace_assignment_apart(symbol, element, Some(value))?,
                Some(trace) => self.trace_assignment(trace, symbol, index, element.update, value),
                None => {}
            }
            if let Some(prefix) = prefix {
                if BASH && let Ok((behind, None)) = self.element_behind(symbol, None) {
                    symbol = behind;
                }
                let (owner, keeps_value) = (prefix.owner(self), element.update == Update::Append);
                let hidden = self.variables.make_temporary(prefix.scope, symbol, owner, keeps_value);
                match self.check_variable(symbol, hidden) {
                    Err(unwind) if self.follows(Rule::ReadOnlyPrefixIsSkipped) => {
                        if !self.is_on(Opt::POSIX) {
                            continue;
                        }
                        self.context.error_spares_script = true;
                        return Err(unwind);
                    }
                    result => result?,
                }
            }
            self.watch_growth()?;
            self.assign(symbol, index, element.update, value)?;
        }
        Ok(())
    }

    fn invoke(
        &mut self,
        resolved: &Resolved,
        fields: &[&[u8]],
        redirections: List<Expanded>,
        position: Position,
    ) -> Flow<Status> {
        let fields = &fields[resolved.start..];
        match &resolved.target {
            Target::Builtin(builtin) => {
                let scopes = self.variables.scopes();
                match self.run_builtin(builtin, &fields[1..], position) {
                    Err(unwind) if !resolved.is_special(self) => {
                        self.survive(unwind).inspect(|_| self.variables.end_scopes(scopes))
                    }
                    result => result,
                }
            }
            Target::Function(definition) => self.call(definition, &fields[1..], position),
            Target::External
                if self.follows(Rule::JobsListWide)
                    && self.jobs.is_controlling()
                    && matches!(fields[0], [b'%', ..]) =>
            {
                // A job's name stands for `fg` with it.
                let symbol = self.variables.intern(b"fg");
                let resolved =
                    Resolved { target: self.target_of(symbol, false), start: 0, path: resolved.path };
                self.invoke(&resolved, &[b"fg", fields[0]], redirections, position)
            }
            Target::External => self.run_external(
                &Program { name: fields[0], arguments: fields, path: resolved.path, redirections },
                position,
            ),
        }
    }

    #[inline(always)]
    pub fn run_builtin(
        &mut self,
        builtin: &Builtin,
        arguments: &[&[u8]],
        position: Position,
    ) -> Flow<Status> {
        self.context.builtin = builtin.name;
        self.context.builtin_position = position.outlived();
        let mut result = match builtin.run {
            Run::Anywhere(run, ..) => run(self.lend(), arguments),
            Run::InOwnProcess(run, ..) => {
                self.process().and_then(|process| run(self.lend(), arguments, process))
            }
        };
        if !self.out.is_empty() {
            result = self.flush().and(result);
        }
        self.context.builtin = ShortWord::EMPTY;
        result
    }
}

/// The command that temporary assignments are for.
#[derive(Clone, Copy)]
struct Prefix<'p> {
    scope: &'p Scopes,
    resolved: &'p Resolved,
}

impl Prefix<'_> {
    #[inline(always)]
    fn owner(self, shell: &Shell) -> Option<Owner> {
        let is_callee = match self.resolved.target {
            Target::Function(_) => true,
            Target::Builtin(builtin) if !builtin.class().declares() => false,
            _ => return None,
        };
        Some(Owner {
            _bash: shell.context.options.personality().witness(Rule::LocalsTakeOver)?,
            binding: Binding::local(shell.calls.depth() + u32::from(is_callee)),
        })
    }
}
