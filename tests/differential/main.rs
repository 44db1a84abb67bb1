//! Generated scripts must give what dash and bash give, wherever those two agree.
//!
//! `BRACKISH_CASES` is the number of scripts and `BRACKISH_SEED` the seed of the first.

mod generator;
#[path = "../support/mod.rs"]
mod support;

use std::path::PathBuf;
use std::sync::Mutex;
use std::thread;

use support::{Bed, Outcome, require_tool};

const QUICK_CASES: u64 = 1000;
/// The scripts that share a bed, which keeps a folder for each run.
const BATCH: usize = 250;
const WORKERS: usize = 3;
const MOST_SHOWN: usize = 8;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect(name))
}

/// The wording of messages is each shell's own.
fn agree(one: &Outcome, other: &Outcome) -> bool {
    (one.status, &one.stdout) == (other.status, &other.stdout)
}

#[derive(Default)]
struct Tally {
    /// Scripts that dash ran to their last line.
    finished: u64,
    /// Scripts on which both brackish and bash differ from dash.
    disputed: u64,
    differences: Vec<String>,
}

fn compare(bed: &Bed, [dash, bash]: &[PathBuf; 2], seed: u64, tally: &Mutex<Tally>) {
    let script = generator::script(seed);
    let (ours, wanted) = (bed.script(&script).run(), bed.script_for(dash, &script).run());
    tally.lock().unwrap().finished += u64::from(wanted.stdout_text().contains(generator::LAST_WORDS));
    if agree(&ours, &wanted) {
        return;
    }
    // bash is the slowest, and its opinion matters only now.
    if agree(&wanted, &bed.script_for(bash, &script).env("POSIXLY_CORRECT", "1").run()) {
        let difference = format!("seed {seed}\n{script}\nwanted {wanted:?}\ngot    {ours:?}\n");
        tally.lock().unwrap().differences.push(difference);
    } else {
        tally.lock().unwrap().disputed += 1;
    }
}

#[test]
#[ignore = "needs dash and bash"]
fn generated_scripts_run_as_in_dash_and_bash() {
    let peers = ["dash", "bash"].map(require_tool);
    let (first, count) = (setting("BRACKISH_SEED", 0), setting("BRACKISH_CASES", QUICK_CASES));
    let (batches, tally) = (Mutex::new((first..first + count).step_by(BATCH)), Mutex::default());
    let next_batch = || batches.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..WORKERS {
            scope.spawn(|| {
                while let Some(start) = next_batch() {
                    let bed = Bed::new();
                    (start..first + count).take(BATCH).for_each(|seed| compare(&bed, &peers, seed, &tally));
                }
            });
        }
    });
    let Tally { finished, disputed, mut differences } = tally.into_inner().unwrap();
    differences.sort_by_key(String::len);
    differences.iter().take(MOST_SHOWN).for_each(|difference| println!("{difference}"));
    println!("{count} scripts: {finished} ran to the end in dash, {disputed} divided the peers");
    assert!(differences.is_empty(), "{} of {count} scripts differ", differences.len());
    assert!(count < 100 || finished > count / 2, "most scripts stop early, and so compare little");
}
