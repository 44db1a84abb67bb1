//! The variables and aliases by which one file may change what another calls or reads.
//!
//! Which script reads which library is not traced: any may meet any.

use crate::check::Text;
use crate::check::survey::Examined;
use alloc::collections::{BTreeMap, BTreeSet};

/// By variable, how many of the scripts assign it.
fn count_assigners<'s>(scripts: impl Iterator<Item = &'s Examined>) -> BTreeMap<Text, usize> {
    let mut counts = BTreeMap::new();
    for variable in scripts.flat_map(|script| &script.findings.variables) {
        *counts.entry(variable.clone()).or_default() += 1;
    }
    counts
}

/// `sourced` has the paths of the files that some script reads.
pub fn count_as_unseen(scripts: &mut [Examined], sourced: &BTreeSet<Text>) {
    let sharers = scripts.iter().filter(|script| script.shares_its_shell() && !script.is_for_prompt);
    let libraries = sharers.clone().filter(|script| sourced.contains(&script.path));
    let aliases = libraries.clone().flat_map(|script| script.findings.aliases.iter().cloned()).collect();
    let (among_sharers, among_libraries) = (count_assigners(sharers), count_assigners(libraries));
    for Examined { path, findings, .. } in scripts {
        // A library is among those that assign its own variables.
        let (assigners, own) = match sourced.contains(path) {
            true => (&among_sharers, 1),
            false if findings.reads_files => (&among_libraries, 0),
            false => continue,
        };
        let is_assigned_elsewhere = |name| assigners.get(name).is_some_and(|&count| count > own);
        let broken =
            findings.assumptions.iter().filter(|each| each.variables.iter().any(is_assigned_elsewhere));
        findings.unseen.extend(broken.map(|each| each.place.clone()));
        findings.count_calls_of(&aliases);
    }
}
