//! A script gives the same with the shell's shortcuts as without. Only a debug build has the switch.

use crate::generator::Additions;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::support::shortcuts::{Effects, Shortcuts};
use crate::support::{self, Bed};
use crate::{Verdict, as_named, compare_all, first_difference, function_rules, shortcut_rules, state_rules};

/// The variables that differ from one run to the next.
const UNSTEADY: [&str; 6] = ["BASHPID", "EPOCHREALTIME", "EPOCHSECONDS", "RANDOM", "SECONDS", "SRANDOM"];

fn has_switch(binary: &Path) -> bool {
    let bed = Bed::with_binary(binary);
    let [quick, plain] = [Shortcuts::On, Shortcuts::Off]
        .map(|shortcuts| Effects::of(bed.script("ulimit -u 0; echo $(echo unforked)"), shortcuts).outcome);
    quick.stdout_text() == "unforked\n" && plain.stderr_text().contains("fork")
}

/// The binary under test if it will do, or else the one that cargo built.
fn switchable_binary() -> PathBuf {
    let mut binaries = [support::binary_with_bash(), support::cargo_binary()].into_iter();
    binaries.find(|binary| has_switch(binary)).expect("without the switch, every comparison would pass")
}

/// Drops the lines of `set` and `declare -p` that list such a variable, or the switch.
fn without_unsteady_variables(output: &[u8]) -> Vec<u8> {
    let is_steady = |line: &&str| {
        let name = line.split_once('=').and_then(|(start, _)| start.rsplit(' ').next());
        !name.is_some_and(|name| UNSTEADY.contains(&name) || name == "BRACKISH_SHORTCUTS")
    };
    String::from_utf8_lossy(output).split_inclusive('\n').filter(is_steady).collect::<String>().into_bytes()
}

#[test]
#[cfg_attr(not(debug_assertions), ignore = "needs a debug build")]
fn shortcuts_do_not_show_in_generated_scripts() {
    compare_with_and_without(400, &[shortcut_rules::ADDITIONS, state_rules::ADDITIONS]);
}

#[test]
#[cfg_attr(not(debug_assertions), ignore = "needs a debug build")]
fn a_function_keeps_the_meaning_that_it_was_defined_with() {
    compare_with_and_without(200, &[function_rules::ADDITIONS]);
}

fn compare_with_and_without(usual_count: u64, kinds: &[Additions]) {
    compare_all(usual_count, &switchable_binary(), kinds, |bed, script| {
        let [quick, plain] = [Shortcuts::On, Shortcuts::Off].map(|shortcuts| {
            if shortcuts == Shortcuts::Off {
                bed.repeat_paths();
            }
            let run = as_named(bed, script);
            shortcut_rules::furnish(run.folder());
            let mut effects = Effects::of(run, shortcuts);
            effects.outcome.stdout = without_unsteady_variables(&effects.outcome.stdout);
            effects
        });
        let difference =
            first_difference(&quick.outcome, &plain.outcome).or_else(|| quick.difference(&plain));
        let describe = |part| Verdict::Differs(format!("with shortcuts and without, it differs in {part}"));
        (difference.map_or(Verdict::Same, describe), plain.outcome)
    });
}

/// Checks that `rule` has a text for each name that `listing` prints, under either name of the shell.
fn assert_draws_all(rule: &str, listing: &str) {
    let bed = Bed::with_binary(&support::binary_with_bash());
    let printed = [bed.script(listing), bed.bash_script(listing)].map(|run| run.run().stdout_text());
    assert!(printed.iter().all(|text| !text.is_empty()), "`{listing}` lists nothing");
    let drawn: BTreeSet<_> = state_rules::first_words(rule).into_iter().collect();
    let missing: BTreeSet<_> =
        printed.iter().flat_map(|text| text.lines()).filter(|name| !drawn.contains(name)).collect();
    assert!(missing.is_empty(), "the rule `{rule}` of state_rules.rs lacks {missing:?}");
}

#[test]
fn every_builtin_is_drawn() {
    assert_draws_all("builtin", "compgen -b");
}

#[test]
fn every_option_is_drawn() {
    assert_draws_all("any option", "{ set -o; shopt; } | while read -r name _; do echo \"$name\"; done");
}

#[test]
fn every_variable_of_the_shell_is_drawn() {
    assert_draws_all("any special", "unset SH APPLETS; compgen -v");
}
