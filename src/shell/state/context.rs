//! Where the running command stands: all that a subshell saves whole.

use super::flow::Cause;
use super::hooks::{Hook, Hooks};
use super::options::{Opt, Options};
use super::status::Status;
use crate::profile::{BASH, Bash};
use crate::rules::Rule;
use crate::syntax::tree::Line;
use crate::text::ShortWord;
use crate::text::names::Symbol;

/// Whether anything is left to do after a command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Middle,
    /// The shell or subshell ends with it, but outlives it, as ash does for the last command of a function.
    Tail,
    /// It ends with it, so it needs no process of its own.
    Last,
}

impl Position {
    pub fn outlived(self) -> Self {
        if self == Self::Last { Self::Tail } else { self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subshell {
    /// `( … )`, or one that the shell needs for its own ends.
    Group,
    /// A stage of a pipeline, or a background job.
    Stage,
    CommandSubstitution,
    ProcessSubstitution,
}

/// What a simple command is to the subshell around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    None,
    /// The next one is a whole stage, and the parent has raised `DEBUG` for it.
    Starting,
    /// The next one is all that stands in `( … )`, or a stage is no more than `( … )` with redirections.
    Sole,
    /// This one is either, so a program takes the subshell's place, and it is for the parent to raise `ERR`.
    Running,
}

/// The state that a trap's commands interrupted, for `exit` and `return` without an operand.
#[derive(Clone, Copy)]
pub struct Interrupted {
    pub status: Status,
    pub call_depth: u32,
}

/// The loops around the running command.
#[derive(Clone, Copy, Default)]
pub struct Loops {
    /// As in ash, those of callers count.
    pub all: u32,
    /// Those that are outside the present subshell.
    pub outer: u32,
}

impl Loops {
    pub fn inner(self) -> u32 {
        self.all - self.outer
    }

    /// How far `break` reaches. As in ash, one with no loop in its subshell ends the subshell.
    pub fn to_leave(self) -> u32 {
        self.inner().max(self.outer.min(1))
    }
}

#[derive(Clone, Copy)]
pub struct Context {
    pub status: Status,
    /// The status of the last command substitution in the present simple command.
    pub substitution_status: Status,
    /// The status is being tested, so `errexit` does not apply.
    pub is_tested: bool,
    /// What is being expanded came from a value, and so has no effect beyond those of arithmetic.
    pub is_in_data: bool,
    pub cause: Cause,
    pub line: Line,
    /// The built-in that is running, for messages.
    pub builtin: ShortWord,
    pub builtin_position: Position,
    pub options: Options,
    /// What `local -` has saved in the innermost call.
    pub outer_options: Option<Options>,
    pub loops: Loops,
    /// What the running trap has interrupted.
    pub interrupted: Option<Interrupted>,
    pub hooks: Hooks,

    // Only the `bash` profile uses the rest.
    pub stage: Stage,
    /// `BASH_SUBSHELL`
    pub subshells: i32,
    /// The substitutions, traps and texts around the command, for `set -x`.
    pub texts: i32,
    /// Standard input is not the one that the shell started with.
    pub has_redirected_input: bool,
    /// A function or a built-in of this subshell is running with redirections of its own.
    pub is_in_redirected_call: bool,
    /// What is being expanded belongs to a program's own process, so no error in it ends the shell.
    pub stands_in_for_child: bool,
    /// The last error is one that `set -e` overlooks.
    pub error_outlasts_errexit: bool,
    /// The name that arithmetic last found unset under `set -u`, where that ends the shell.
    pub unset_operand: Option<(Bash, Symbol)>,
    /// Each word of the array literal that is expanded next gives exactly one element.
    pub keeps_elements_whole: Option<Bash>,
    /// The last error is one that ends no script, even in POSIX mode.
    pub error_spares_script: bool,
    /// This is a substitution in a trap, where `BASH_COMMAND` stays as the trap found it.
    pub keeps_command: bool,
    /// The innermost subshell is a stage of a pipeline.
    pub is_piped: bool,
    /// The innermost subshell is a substitution, where bash does not say that a signal ended a command.
    pub is_substitution: bool,
    /// `exec -c` is running.
    pub clears_environment: bool,
    /// `set` has replaced the arguments outside any function, since the innermost `.` began.
    pub has_new_arguments: bool,
    /// What `$?` was before the last `return`, and where that stood.
    pub before_return: Option<(Status, Line)>,
}

impl Context {
    /// The value of `texts` from which the next text is traced as the script itself is.
    pub const OUTSIDE_SCRIPT: i32 = -1;

    #[inline(always)]
    pub fn new() -> Self {
        Self {
            status: Status::SUCCESS,
            substitution_status: Status::SUCCESS,
            is_tested: false,
            is_in_data: false,
            cause: Cause::Exit,
            line: Line(0),
            builtin: ShortWord::EMPTY,
            builtin_position: Position::Middle,
            options: Options::new(),
            outer_options: None,
            loops: Loops::default(),
            interrupted: None,
            hooks: Hooks::default(),
            stage: Stage::None,
            subshells: 0,
            texts: 0,
            has_redirected_input: false,
            is_in_redirected_call: false,
            stands_in_for_child: false,
            error_outlasts_errexit: false,
            unset_operand: None,
            keeps_elements_whole: None,
            error_spares_script: false,
            keeps_command: false,
            is_piped: false,
            is_substitution: false,
            clears_environment: false,
            has_new_arguments: false,
            before_return: None,
        }
    }

    /// `local -`
    pub fn save_options(&mut self) {
        self.outer_options.get_or_insert(self.options);
    }

    /// Makes this the context that a subshell starts with, whether it has a process or not.
    ///
    /// The pattern has no `..`, so a new field does not compile until it is either inherited or changed.
    pub fn enter(&mut self, subshell: Subshell) {
        let Self {
            status: _,
            substitution_status: _,
            is_in_data: _,
            cause: _,
            line: _,
            builtin_position: _,
            outer_options: _,

            has_redirected_input: _,
            error_outlasts_errexit: _,
            unset_operand: _,
            keeps_elements_whole: _,
            error_spares_script: _,
            is_piped: _,
            clears_environment: _,
            has_new_arguments: _,
            before_return: _,
            builtin,
            is_tested,
            options,
            loops,
            interrupted,
            hooks,
            subshells,
            texts,
            stage,
            stands_in_for_child,
            is_in_redirected_call,
            keeps_command,
            is_substitution: in_substitution,
        } = self;
        let is_substitution =
            matches!(subshell, Subshell::CommandSubstitution | Subshell::ProcessSubstitution);
        if BASH {
            *in_substitution = is_substitution;
            *keeps_command = is_substitution && (*keeps_command || interrupted.is_some());
        }
        *builtin = ShortWord::EMPTY;
        *interrupted = None;
        // In bash, `break` ends a substitution, though it does nothing in other subshells.
        if subshell != Subshell::CommandSubstitution || !options.follows(Rule::BreakStaysInside) {
            loops.outer = loops.all;
        }
        for hook in Hook::BUILT {
            if !hook.reaches(subshell, options) {
                hooks.keep_listed(hook);
            }
        }
        if is_substitution && options.follows(Rule::SubstitutionsDropErrexit) {
            options[Opt::ERREXIT] = false;
            *is_tested &= subshell != Subshell::CommandSubstitution;
        }
        if BASH {
            options[Opt::ERREXIT] &=
                subshell != Subshell::CommandSubstitution || options[Opt::INHERIT_ERREXIT];
            // A stage that is no more than `( … )` has been counted already.
            let is_counted = subshell == Subshell::Group && *stage == Stage::Sole;
            *subshells = subshells.wrapping_add(i32::from(!is_counted));
            *texts += i32::from(is_substitution);
            *stands_in_for_child = false;
            *is_in_redirected_call = false;
            if subshell != Subshell::Stage {
                *stage = Stage::None;
            }
        }
    }
}
