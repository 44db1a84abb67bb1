//! Simple commands: words, then redirections, then assignments, then the command.

use super::external::Program;
use super::{Position, SearchPath, Target};
use crate::memory::arena::{Arena, List};
use crate::memory::vector::{Bytes, Vector};
use crate::profile::ARRAYS;
use crate::rules::Rule;
use crate::shell::builtin::{Builtin, Class, Run};
use crate::shell::expand::{Fields, Mode};
use crate::shell::options::Opt;
use crate::shell::redirect::{Duration, Expanded};
use crate::shell::variables::CommandScope;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::{Assignment, Part, Simple, Traits, Update, Word};
use crate::text::names::name_length;
use crate::text::{ShortWord, take_word};

/// The command that a list of fields names, once any `command` words before it are passed over.
struct Resolved {
    target: Target,
    /// Where its name stands among the fields. Above 0, `command` has taken away any special properties.
    start: usize,
    path: SearchPath,
}

fn looks_like_assignment(word: &Word) -> bool {
    let Some(Part::Literal(text)) = word.parts.first() else { return false };
    let length = name_length(text);
    length > 0 && matches!(text[length..], [b'=' | b'[', ..] | [b'+', b'=', ..])
}

impl Shell {
    pub(super) fn simple_command(&mut self, simple: &Simple, position: Position) -> Flow {
        self.substitution_status = Status::SUCCESS;
        if let Some((_, text)) = simple.text {
            self.note_command(text);
        }
        let (arena, mut fields) = (Arena::new(), Vector::new());
        let resolved = self.expand_command(simple, &arena, &mut fields)?;
        let is_bare = simple.redirections.is_empty() && !self.options[Opt::XTRACE];
        let status = match &resolved {
            None if is_bare => {
                self.assign_all(simple.assignments, None, &arena, None)?;
                self.substitution_status
            }
            Some(resolved) if is_bare && simple.assignments.is_empty() => {
                self.invoke(resolved, &fields, List::EMPTY, position)?
            }
            _ => {
                let (scope, descriptors) = (self.variables.begin_command(), self.descriptors.mark());
                let result = self.prepare_and_invoke(simple, resolved.as_ref(), &fields, &scope, position);
                self.variables.end_command(scope);
                self.restore_descriptors(descriptors);
                // What a test saw through its redirections is out of date.
                self.glance.advance();
                result?
            }
        };
        if crate::profile::EDITOR && self.options[Opt::INTERACTIVE] {
            self.note_last_argument(&fields);
        }
        if self.follows(Rule::TracksCommand) {
            self.note_last_field(&fields);
        }
        self.conclude(status)
    }

    /// Expands the words, finding the command on the way, since a declaration utility changes how the rest expand.
    #[inline(always)]
    fn expand_command<'a>(
        &mut self,
        simple: &Simple<'a>,
        arena: &'a Arena,
        fields: &mut Fields<'a>,
    ) -> Flow<Option<Resolved>> {
        let mut resolved: Option<Resolved> = None;
        let mut class = None;
        for word in simple.words {
            self.watch_growth()?;
            // bash goes by the name as it is written.
            if class.is_some_and(Class::declares)
                && (!self.follows(Rule::DeclarationNeedsLiteralName) || simple.name.is_some())
                && looks_like_assignment(word)
            {
                fields.push(self.expand(word, Mode::Declaration, arena)?);
                continue;
            }
            self.expand_fields(word, arena, fields)?;
            if resolved.is_none()
                && let Some(name) = fields.first()
            {
                let symbol = simple.name.unwrap_or_else(|| self.variables.intern(name));
                resolved = Some(Resolved {
                    target: self.target_of(symbol, true),
                    start: 0,
                    path: SearchPath::Variable,
                });
            } else if class != Some(Class::Command) {
                continue;
            }
            if let Some(resolved) = &mut resolved {
                class = self.pass_command_words(resolved, fields);
            }
        }
        Ok(resolved)
    }

    /// Steps over each `command [-p] [--]` that has a name after it. Returns the class of what is left.
    fn pass_command_words(&mut self, resolved: &mut Resolved, fields: &[&[u8]]) -> Option<Class> {
        loop {
            let Target::Builtin(builtin) = resolved.target else { return None };
            if builtin.class != Class::Command {
                return Some(builtin.class);
            }
            let (mut rest, mut path) = (&fields[resolved.start + 1..], resolved.path);
            while take_word(&mut rest, "-p") {
                path = SearchPath::Standard;
            }
            let are_options_over = take_word(&mut rest, "--");
            let Some(name) = rest.first().filter(|name| are_options_over || !matches!(name, [b'-', _, ..]))
            else {
                return Some(Class::Command);
            };
            let symbol = self.variables.intern(name);
            *resolved =
                Resolved { target: self.target_of(symbol, false), start: fields.len() - rest.len(), path };
        }
    }

    #[inline(never)]
    fn prepare_and_invoke(
        &mut self,
        simple: &Simple,
        resolved: Option<&Resolved>,
        fields: &[&[u8]],
        scope: &CommandScope,
        position: Position,
    ) -> Flow<Status> {
        let (arena, mark) = (&Arena::new(), self.descriptors.mark());
        // Without a command, POSIX has redirections performed as if in a subshell.
        let checkpoint = resolved.is_none().then(|| self.variables.checkpoint());
        let redirections = self.expand_redirections(simple.redirections, arena);
        if let Some(checkpoint) = checkpoint {
            self.variables.roll_back(checkpoint);
        }
        let mut redirections = redirections?;
        let class = match resolved {
            Some(Resolved { target: Target::Builtin(builtin), .. }) => Some(builtin.class),
            _ => None,
        };
        let is_left_to_child = matches!(resolved, Some(Resolved { target: Target::External, .. }))
            && self.may_leave_to_child(simple, redirections);
        if !is_left_to_child && !redirections.is_empty() {
            let plain = self.process()?;
            if !self.redirect(plain, core::mem::replace(&mut redirections, List::EMPTY), Duration::Command)? {
                let is_fatal = resolved.is_some_and(|resolved| resolved.is_special(self));
                return if is_fatal { Err(self.abandon(Status::FAILURE)) } else { Ok(Status::FAILURE) };
            }
        }
        let mut trace = if self.options[Opt::XTRACE] { Some(self.start_trace()?) } else { None };
        let are_lasting = resolved.is_none_or(|resolved| resolved.keeps_assignments(self, fields));
        self.assign_all(simple.assignments, Some(scope).filter(|_| !are_lasting), arena, trace.as_mut())?;
        if let Some(trace) = trace {
            self.finish_trace(trace, fields, mark)?;
        }
        if class == Some(Class::Exec) {
            let plain = self.process()?;
            self.descriptors.release(plain, mark);
        }
        match resolved {
            Some(resolved) => self.invoke(resolved, fields, redirections, position),
            None => Ok(self.substitution_status),
        }
    }

    /// An external command's own process redirects, unless something could tell the difference.
    fn may_leave_to_child(&mut self, simple: &Simple, redirections: List<Expanded>) -> bool {
        !simple
            .assignments
            .into_iter()
            .any(|assignment| assignment.element.value.traits.has_any(Traits::RUNS))
            && redirections.into_iter().all(|redirection| {
                // Under job control a job that waits to open a FIFO can then be stopped.
                self.jobs.is_controlling() && !self.descriptors.is_own(redirection.target)
                    || self.as_move(redirection).is_some()
            })
            && self.takes_shortcuts()
            && self.not_found_handler().is_none()
    }

    /// With a `scope` they are exported, and last only as long as it does.
    fn assign_all(
        &mut self,
        assignments: List<Assignment>,
        scope: Option<&CommandScope>,
        arena: &Arena,
        mut trace: Option<&mut Bytes>,
    ) -> Flow {
        for Assignment { symbol, element } in assignments {
            let value = self.expand(element.value, Mode::Assignment, arena)?;
            let index = match element.subscript.filter(|_| ARRAYS) {
                Some(subscript) => Some(self.index(*symbol, subscript, arena)?),
                None => None,
            };
            if let Some(trace) = &mut trace {
                self.trace_assignment(trace, *symbol, index, element.update, value);
            }
            if let Some(scope) = scope {
                let hidden = self.variables.make_temporary(scope, *symbol, element.update == Update::Append);
                match self.check_variable(*symbol, hidden) {
                    Err(_) if self.follows(Rule::ReadOnlyPrefixIsSkipped) => continue,
                    result => result?,
                }
            }
            self.watch_growth()?;
            self.assign(*symbol, index, element.update, value)?;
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
            Target::Builtin(builtin) => match self.run_builtin(builtin, &fields[1..], position) {
                Err(unwind) if !resolved.is_special(self) => self.survive(unwind),
                result => result,
            },
            Target::Function(definition) => self.call(definition, &fields[1..], position),
            Target::External => self.run_external(
                &Program { name: fields[0], arguments: fields, path: resolved.path, redirections },
                position,
            ),
        }
    }

    #[inline(always)]
    pub(in crate::shell) fn run_builtin(
        &mut self,
        builtin: &Builtin,
        arguments: &[&[u8]],
        position: Position,
    ) -> Flow<Status> {
        (self.builtin, self.builtin_position) = (builtin.name, position.outlived());
        let mut result = match builtin.run {
            Run::Anywhere(run) => run(self.lend(), arguments),
            Run::InOwnProcess(run) => self.process().and_then(|plain| run(self.lend(), arguments, plain)),
        };
        if !self.out.is_empty() {
            result = self.flush().and(result);
        }
        self.builtin = ShortWord::EMPTY;
        result
    }
}

impl Resolved {
    /// The built-in, unless `command` stands before it.
    fn direct_builtin(&self) -> Option<&'static Builtin> {
        match self.target {
            Target::Builtin(builtin) if self.start == 0 => Some(builtin),
            _ => None,
        }
    }

    fn is_special(&self, shell: &Shell) -> bool {
        !shell.follows(Rule::SpecialBuiltinsAreRegular)
            && self.direct_builtin().is_some_and(|builtin| shell.is_special(builtin))
    }

    /// Whether the assignments before the command outlast it.
    fn keeps_assignments(&self, shell: &Shell, fields: &[&[u8]]) -> bool {
        match self.direct_builtin().map(|builtin| builtin.class) {
            // They are for the program's environment.
            Some(Class::Exec) if fields.len() > 1 => false,
            // What `export` and `readonly` declare must last, even where they are regular.
            Some(Class::SpecialDeclaration) => true,
            _ => self.is_special(shell),
        }
    }
}
