//! The shell's state, sorted by what a subshell without a process does to it.
//!
//! | Group | At the subshell's end |
//! |---|---|
//! | [`Context`] | It is put back whole |
//! | [`Variables`] | Their journal is rolled back. Each frame of [`Calls`] has gone with the call that made it |
//! | [`Lasting`] | Nothing has changed, as a change needs the proof of an own process |
//! | [`Unseen`] | It stays, and no script can tell |
//!
//! Each part is a type with its own methods, and only `builtin.rs` knows [`Shell`](handle::Shell).

#![deny(unsafe_code)]

pub mod builtin;
pub mod calls;
pub mod commands;
pub mod context;
pub mod deferred;
pub mod descriptors;
pub mod editing;
pub mod flow;
mod groups;
#[allow(unsafe_code)]
pub mod handle;
pub mod hooks;
pub mod identity;
pub mod jobs;
pub mod last_stat;
pub mod options;
pub mod output;
pub mod prompt_settings;
pub mod status;
pub mod traps;
pub mod variables;

use crate::memory::vector::{Bytes, Vector};
use crate::pattern::Rules;
use crate::rules::Rule;
use crate::sys::OwnProcess;
use calls::Calls;
use context::Context;
use flow::{Cause, Unwind};
use groups::{Lasting, Unseen};
use options::Opt;
use variables::{Arguments, Checkpoint, Variables};

/// The shell execution environment. The busiest fields come first, where addressing them is shortest.
#[repr(C)]
pub struct Environment {
    pub context: Context,
    pub variables: Variables,
    pub calls: Calls,

    pub commands: Lasting<commands::Commands>,
    pub descriptors: Lasting<descriptors::Descriptors>,
    pub jobs: Lasting<jobs::Jobs>,
    pub control: Lasting<jobs::Control>,
    pub traps: Lasting<traps::Traps>,
    pub identity: Lasting<identity::Identity>,
    pub directories: Lasting<identity::Directories>,
    pub prompting: Lasting<prompt_settings::PromptSettings>,
    pub editing: Lasting<editing::IfBuilt>,

    /// What the running built-in has written and is not yet flushed.
    pub out: Unseen<output::Output>,
    /// A spare buffer, so that most expansions need not allocate.
    pub scratch: Unseen<Bytes>,
    /// The subshells that are running in this process for now, outermost first.
    pub deferred: Unseen<Vector<deferred::Deferred>>,
    pub allowance: Unseen<deferred::Allowance>,
    pub last_stat: Unseen<last_stat::LastStat>,
    pub known_builtins: Unseen<builtin::KnownBuiltins>,
    /// Oldest first.
    pub recently_parsed: Unseen<Vector<alloc::rc::Rc<commands::Definition>>>,
    pub regexes: Unseen<crate::regex::Cache>,
}

/// What a subshell without a process comes back to.
#[must_use]
pub struct Parent {
    context: Context,
    variables: Checkpoint,
}

impl Environment {
    #[inline(always)]
    pub fn new(process: OwnProcess, name: &[u8], builtins: &'static [builtin::Builtin]) -> Self {
        let (identity, calls) = (identity::Identity::new(process, name), Calls::new(name));
        Self {
            context: Context::new(),
            variables: Variables::new(),
            calls,
            commands: Lasting::new(Default::default()),
            descriptors: Lasting::new(Default::default()),
            jobs: Lasting::new(Default::default()),
            control: Lasting::new(Default::default()),
            traps: Lasting::new(Default::default()),
            identity: Lasting::new(identity),
            directories: Lasting::new(Default::default()),
            prompting: Lasting::new(Default::default()),
            editing: Lasting::new(Default::default()),
            out: Unseen(output::Output(Bytes::new())),
            scratch: Unseen(Bytes::new()),
            deferred: Unseen(Vector::new()),
            allowance: Unseen(Default::default()),
            last_stat: Unseen(last_stat::LastStat::new()),
            known_builtins: Unseen(builtin::KnownBuiltins::new(builtins)),
            recently_parsed: Unseen(Vector::new()),
            regexes: Unseen(Default::default()),
        }
    }

    /// The pattern has no `..`, so a new field does not compile until it is in a group.
    #[inline(always)]
    pub fn save_parent(&mut self) -> Parent {
        let Self {
            context,
            variables,
            calls: Calls { .. },
            commands: Lasting { .. },
            descriptors: Lasting { .. },
            jobs: Lasting { .. },
            control: Lasting { .. },
            traps: Lasting { .. },
            identity: Lasting { .. },
            directories: Lasting { .. },
            prompting: Lasting { .. },
            editing: Lasting { .. },
            out: Unseen(_),
            scratch: Unseen(_),
            deferred: Unseen(_),
            allowance: Unseen(_),
            last_stat: Unseen(_),
            known_builtins: Unseen(_),
            recently_parsed: Unseen(_),
            regexes: Unseen(_),
        } = self;
        Parent { context: *context, variables: variables.checkpoint() }
    }

    #[inline(always)]
    pub fn restore_parent(&mut self, parent: Parent) {
        self.variables.roll_back(parent.variables);
        self.context = parent.context;
    }

    #[inline(always)]
    pub fn unwind(&mut self, cause: Cause) -> Unwind {
        self.context.cause = cause;
        Unwind(())
    }

    #[inline(always)]
    pub fn follows(&self, rule: Rule) -> bool {
        self.context.options.follows(rule)
    }

    #[inline(always)]
    pub fn is_on(&self, option: Opt) -> bool {
        self.context.options[option]
    }

    /// The rules for patterns outside `[[ ]]`.
    pub fn pattern_rules(&self) -> Rules {
        Rules { encoding: self.variables.encoding(), extended: self.is_on(Opt::EXTGLOB), fold_case: false }
    }

    /// Returns the ones before. As in ash, `getopts` has a place in each list, unless it goes by `OPTIND` alone.
    #[inline(never)]
    pub fn replace_arguments(&mut self, mut arguments: Arguments) -> Arguments {
        if self.follows(Rule::GetoptsFollowsOptind) {
            arguments.option_place = self.variables.arguments().option_place;
        }
        core::mem::replace(self.variables.arguments_mut(), arguments)
    }

    /// Whether the script has asked for that version of bash, or an older one.
    #[inline(always)]
    pub fn acts_as(&self, level: variables::Level) -> bool {
        self.follows(Rule::BashVariables) && self.variables.level() <= level
    }

    /// Whether this is the interactive shell itself, and not one of its subshells.
    #[inline(never)]
    pub fn is_interactive(&self) -> bool {
        self.is_on(Opt::INTERACTIVE) && !self.identity.is_subshell
    }

    /// Only a debug build can be told, by `BRACKISH_SHORTCUTS=off`, to do everything the plain way.
    #[inline(always)]
    pub fn takes_shortcuts(&self) -> bool {
        !(cfg!(debug_assertions) && self.identity.avoids_shortcuts)
    }
}
