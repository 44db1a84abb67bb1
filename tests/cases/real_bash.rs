//! The cases that claim bash's behaviour, run on bash itself.

use crate::format::Case;
use crate::support::{Bed, require_tool};
use crate::{FILES, check_each, filter, load, verdict};

fn claims_bash(file: &str) -> bool {
    file.starts_with("bash/") || file.starts_with("spec/bash_")
}

fn fault_on_bash(bed: &Bed, case: &Case) -> Option<String> {
    let fault = verdict::fault(case, &bed.bash_script(&case.script).run());
    match (fault, case.departures.is_empty()) {
        (Some(fault), true) => {
            Some(fault + "  bash disagrees: mend the case, or mark it `--- departs REASON`\n")
        }
        (None, false) => Some("  bash agrees: take out `--- departs`\n".into()),
        _ => None,
    }
}

#[test]
#[ignore = "needs bash 5.2"]
fn agrees_unless_a_case_is_marked() {
    let bed = Bed::with_binary(&require_tool("bash"));
    let version = bed.bash_script("echo $BASH_VERSION").run().stdout_text();
    assert!(version.starts_with("5.2."), "the cases are for bash 5.2, not {version}");
    let mut cases: Vec<_> =
        FILES.iter().filter(|file| claims_bash(file)).flat_map(|file| load(file)).collect();
    cases.retain(|(id, _)| id.contains(&filter()));
    check_each(&cases, |_, case| fault_on_bash(&bed, case));
}

#[test]
fn only_a_case_that_runs_on_bash_is_marked() {
    for (id, case) in FILES.iter().filter(|file| !claims_bash(file)).flat_map(|file| load(file)) {
        assert!(case.departures.is_empty(), "{id} does not run on bash, so nothing checks its `--- departs`");
    }
}
