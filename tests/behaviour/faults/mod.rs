//! When the system says no, the shell gives a message or the right status, and keeps its descriptors.

mod denied_calls;
mod footprint;
mod resources;
mod signals;
mod writes;

use crate::support::{Bed, Outcome, Status};

/// `try` runs its argument, survives any error, and prints `failed` for an ordinary failure.
/// `descriptors` lists the shell's open descriptors, and needs none to do so.
const PRELUDE: &str = r#"
try() {
    command eval "$1"
    case $? in 0) echo worked;; [12] | 12[67]) echo failed;; *) echo "status $?";; esac
}
descriptors() {
    open= fd=0
    while [ $fd -lt 64 ]; do [ -e /dev/fd/$fd ] && open="$open $fd"; fd=$((fd + 1)); done
}
"#;

fn run(bed: &Bed, script: &str) -> Outcome {
    bed.script(format!("{PRELUDE}{script}\n")).run()
}

/// The script must succeed with this output, and with `message` in its standard error.
#[track_caller]
fn check(bed: &Bed, script: &str, stdout: &str, message: &str) {
    let outcome = run(bed, script);
    let is_right = outcome.status == Status::Exited(0)
        && outcome.stdout_text() == stdout
        && outcome.stderr_text().to_lowercase().contains(message);
    assert!(is_right, "{script}\nwanted {stdout:?} and {message:?}, got {:.600}", format!("{outcome:?}"));
}
