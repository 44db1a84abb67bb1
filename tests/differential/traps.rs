//! A script gives the same with traps that do nothing as without.

use crate::{Verdict, as_named, compare_all, first_difference, support, trap_rules};

/// Empties the second line, so that the others keep their numbers.
fn without_traps(script: &str) -> String {
    let mut lines: Vec<_> = script.split_inclusive('\n').collect();
    lines[1] = "\n";
    lines.concat()
}

#[test]
fn idle_traps_do_not_show_in_generated_scripts() {
    compare_all(200, &support::binary_with_bash(), &[trap_rules::ADDITIONS], |bed, script| {
        let trapped = as_named(bed, script).run();
        bed.repeat_paths();
        let plain = as_named(bed, &without_traps(script)).run();
        let describe = |part| Verdict::Differs(format!("with traps and without, it differs in {part}"));
        (first_difference(&trapped, &plain).map_or(Verdict::Same, describe), plain)
    });
}
