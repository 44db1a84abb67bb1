//! Generated scripts must give what the peers give, and the same with shortcuts or idle traps as without.
//!
//! `BRACKISH_CASES` is the number of scripts and `BRACKISH_SEED` the seed of the first. Of those that differ, the
//! shortest `BRACKISH_SHOWN` are printed.

mod ash_rules;
mod bash_rules;
mod function_rules;
mod generator;
mod shortcut_rules;
mod shortcuts;
mod state_rules;
#[path = "../support/mod.rs"]
mod support;
mod trap_rules;
mod traps;

use std::path::Path;
use std::sync::Mutex;
use std::thread;

use generator::Additions;
use support::{Bed, Outcome, Run, require_tool};

/// The scripts that share a bed, which keeps a folder for each run.
const BATCH: usize = 100;
const WORKERS: usize = 3;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect(name))
}

/// The wording of messages is each shell's own.
fn agree(one: &Outcome, other: &Outcome) -> bool {
    (one.status, &one.stdout) == (other.status, &other.stdout)
}

/// Prepares a run under the name that the script's first line gives.
fn as_named(bed: &Bed, script: &str) -> Run {
    if script.starts_with("#!/bin/bash\n") { bed.bash_script(script) } else { bed.script(script) }
}

/// Where two long outcomes part.
fn first_difference(one: &Outcome, other: &Outcome) -> Option<String> {
    const LINES_SHOWN: usize = 3;
    let parts = |outcome: &Outcome| {
        [
            ("stdout", outcome.stdout_text()),
            ("stderr", outcome.stderr_text()),
            ("status", format!("{:?}", outcome.status)),
        ]
    };
    let ((part, one), (_, other)) =
        parts(one).into_iter().zip(parts(other)).find(|(one, other)| one != other)?;
    let shared = one.lines().zip(other.lines()).take_while(|(one, other)| one == other).count();
    let [one, other] = [&one, &other]
        .map(|text| format!("{:?}", text.lines().skip(shared).take(LINES_SHOWN).collect::<Vec<_>>()));
    Some(format!("the {part}, from line {}:\n  {one:.2000}\n  {other:.2000}", shared + 1))
}

enum Verdict {
    Same,
    /// The references differ among themselves, or the only one is at fault.
    Disputed,
    Differs(String),
}

#[derive(Default)]
struct Tally {
    /// Scripts that the reference ran to their last line.
    finished: u64,
    disputed: u64,
    differences: Vec<(u64, String)>,
}

/// The seeds take the `kinds` in turn. `compare` runs a script, and also returns the reference's outcome.
fn compare_all(
    usual_count: u64,
    binary: &Path,
    kinds: &[Additions],
    compare: impl Fn(&Bed, &str) -> (Verdict, Outcome) + Sync,
) {
    let (first, count) = (setting("BRACKISH_SEED", 0), setting("BRACKISH_CASES", usual_count));
    let (batches, tally) = (Mutex::new((first..first + count).step_by(BATCH)), Mutex::<Tally>::default());
    let next_batch = || batches.lock().unwrap().next();
    let try_seed = |bed: &Bed, seed| {
        let script = generator::script(seed, &kinds[seed as usize % kinds.len()]);
        let (verdict, reference) = compare(bed, &script);
        let mut tally = tally.lock().unwrap();
        tally.finished += u64::from(reference.stdout_text().contains(generator::LAST_WORDS));
        match verdict {
            Verdict::Same => {}
            Verdict::Disputed => tally.disputed += 1,
            Verdict::Differs(how) => {
                println!("seed {seed} differs");
                tally.differences.push((seed, format!("{script}\n{how}\n")));
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..WORKERS {
            scope.spawn(|| {
                while let Some(start) = next_batch() {
                    let bed = Bed::with_binary(binary);
                    (start..first + count).take(BATCH).for_each(|seed| try_seed(&bed, seed));
                }
            });
        }
    });
    let Tally { finished, disputed, mut differences } = tally.into_inner().unwrap();
    differences.sort_by_key(|(_, text)| text.len());
    let most_shown = setting("BRACKISH_SHOWN", 16) as usize;
    differences.iter().take(most_shown).for_each(|(seed, text)| println!("seed {seed}\n{text}"));
    println!("{count} scripts: {finished} ran to the end in the reference, {disputed} were disputed");
    assert!(differences.is_empty(), "{} of {count} scripts differ", differences.len());
    assert!(count < 100 || finished > count / 2, "most scripts stop early, and so compare little");
}

#[test]
#[ignore = "needs dash and bash"]
fn generated_scripts_run_as_in_dash_and_bash() {
    let [dash, bash] = ["dash", "bash"].map(require_tool);
    compare_all(1000, &support::binary(), &[generator::PORTABLE], |bed, script| {
        let (ours, wanted) = (bed.script(script).run(), bed.script_for(&dash, script).run());
        // bash is the slowest, so it is asked only when its opinion matters.
        let verdict = if agree(&ours, &wanted) {
            Verdict::Same
        } else if agree(&wanted, &bed.script_for(&bash, script).env("POSIXLY_CORRECT", "1").run()) {
            Verdict::Differs(format!("wanted {wanted:?}\ngot    {ours:?}"))
        } else {
            Verdict::Disputed
        };
        (verdict, wanted)
    });
}

#[test]
#[ignore = "needs bash 5.2"]
fn generated_bash_scripts_run_as_in_bash() {
    let bash = require_tool("bash");
    compare_all(500, &support::binary_with_bash(), &[bash_rules::ADDITIONS], |bed, script| {
        let (ours, wanted) = (bed.bash_script(script).run(), bed.script_for(&bash, script).run());
        // bash prints a substitution back to text and parses it again, which garbles some of them.
        let is_garbled = ["command substitution: line", "unexpected token `;&'"]
            .iter()
            .any(|message| wanted.stderr_text().contains(message));
        let verdict = if agree(&ours, &wanted) {
            Verdict::Same
        } else if is_garbled || agree(&ours, &bed.script_for(&bash, bash_rules::respelled(script)).run()) {
            Verdict::Disputed
        } else {
            Verdict::Differs(format!("wanted {wanted:?}\ngot    {ours:?}"))
        };
        (verdict, wanted)
    });
}

#[test]
#[ignore = "needs the busybox 1.37 of make setup"]
fn generated_scripts_run_as_in_ash_under_ash_compat() {
    let reference = Bed::with_binary(&support::tools().join("busybox/busybox"));
    compare_all(500, &support::binary(), &[ash_rules::ADDITIONS], |bed, script| {
        let run = |shell, script| bed.script_for(shell, script).env("LANG", "C.UTF-8").run();
        let wanted = run(reference.applet("ash"), format!("\n{script}"));
        let ours = run(bed.applet("ash"), format!("set -o ash_compat\n{script}"));
        let verdict = if agree(&ours, &wanted) {
            Verdict::Same
        } else if wanted.stderr_text().contains(".sh: ") || wanted.stderr_text().contains("ash: ") {
            Verdict::Disputed
        } else {
            Verdict::Differs(format!("wanted {wanted:?}\ngot    {ours:?}"))
        };
        (verdict, wanted)
    });
}
