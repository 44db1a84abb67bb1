//! Extreme input gives its right result, or a message and an ordinary status. docs/limits.md has the limits.
//!
//! Every script runs in 256 MiB of address space, on a small stack and on the usual one.

mod bash;
mod matching;
mod nesting;
mod recursion;
mod sizes;
mod stated;
mod steady;

use std::os::unix::process::CommandExt;
use std::time::Duration;

use crate::support::{Bed, Outcome, Run, Status};
use nix::sys::resource::{Resource, setrlimit};

const MEMORY: libc::rlim_t = 256 << 20;
const SMALL_STACK: libc::rlim_t = 128 << 10;
const USUAL_STACK: libc::rlim_t = 8 << 20;
const TOO_DEEP: &str = "too deeply";

/// What a script may do.
#[derive(Clone, Copy, Debug)]
enum Wanted<'a> {
    /// Succeed with this output.
    Prints(&'a str),
    /// Fail with a message that contains this.
    Refuses(&'a str),
    PrintsOrRefuses(&'a str, &'a str),
}

use Wanted::*;

impl Wanted<'_> {
    fn accepts(self, outcome: &Outcome) -> bool {
        match self {
            Prints(text) => outcome.status == Status::Exited(0) && outcome.stdout_text().trim_end() == text,
            Refuses(cause) => {
                let message = outcome.stderr_text();
                matches!(outcome.status, Status::Exited(1 | 2))
                    && !message.is_empty()
                    && message.contains(cause)
            }
            PrintsOrRefuses(text, cause) => Prints(text).accepts(outcome) || Refuses(cause).accepts(outcome),
        }
    }
}

fn confined(run: Run, stack: libc::rlim_t) -> Outcome {
    let confine = move || {
        setrlimit(Resource::RLIMIT_AS, MEMORY, MEMORY)?;
        Ok(setrlimit(Resource::RLIMIT_STACK, stack, stack)?)
    };
    // SAFETY: the closure only makes system calls.
    run.configure(|command| _ = unsafe { command.pre_exec(confine) }).timeout(Duration::from_secs(90)).run()
}

/// Runs scripts, and fails at the end of the test with all those that went wrong.
struct Trial {
    bed: Bed,
    applet: &'static str,
    stacks: &'static [libc::rlim_t],
    failures: Vec<String>,
}

impl Trial {
    fn on(stacks: &'static [libc::rlim_t]) -> Self {
        Self { bed: Bed::new(), applet: "sh", stacks, failures: Vec::new() }
    }

    fn new() -> Self {
        Self::on(&[SMALL_STACK, USUAL_STACK])
    }

    fn of_bash() -> Self {
        let bed = Bed::with_binary(&crate::support::binary_with_bash());
        Self { bed, applet: "bash", stacks: &[USUAL_STACK], failures: Vec::new() }
    }

    fn check(&mut self, script: impl AsRef<str>, wanted: Wanted) {
        let script = script.as_ref();
        for &stack in self.stacks {
            let outcome = confined(self.bed.script_for(self.bed.applet(self.applet), script), stack);
            if !wanted.accepts(&outcome) {
                let (kib, outcome) = (stack >> 10, format!("{outcome:?}"));
                self.failures
                    .push(format!("{script:.200}\n  on {kib} KiB: not {wanted:?} but {outcome:.300}"));
            }
        }
    }
}

impl Drop for Trial {
    fn drop(&mut self) {
        assert!(self.failures.is_empty() || std::thread::panicking(), "\n{}", self.failures.join("\n"));
    }
}
