//! How `exit`, `return`, `break` and errors travel.

/// Why commands are being abandoned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// With the number of loops still to leave.
    Break(u32),
    Continue(u32),
    Return,
    Exit,
    /// Ends a script, but not an interactive shell or a regular built-in's caller.
    Error,
    /// Like `Error`, and nothing stops it before the shell reads its next command.
    Abandon,
    /// Ctrl-C in an interactive shell.
    Interrupt,
    /// A new process carries on with the deferred subshell.
    Detach,
}

/// Proof that the context's cause and status are set. It has no size, so that `?` costs one jump.
pub struct Unwind(pub(super) ());

pub type Flow<T = ()> = Result<T, Unwind>;
