//! Runs the shell cases under `tests/cases/`, one test for each file. The README there has the format.

mod format;
mod lists;
mod real_bash;
#[path = "../support/mod.rs"]
mod support;
mod verdict;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use format::Case;
use lists::List;
use support::shortcuts::{self, Effects, Shortcuts};
use support::{Bed, Profile};

/// Makes the test `group::file` for each `tests/cases/group/file.cases`.
macro_rules! case_files {
    ($($group:ident: $($file:ident)*;)*) => {
        const FILES: &[&str] = &[$($(concat!(stringify!($group), "/", stringify!($file)),)*)*];
        $(mod $group {
            $(#[test]
            fn $file() {
                super::run_file(concat!(stringify!($group), "/", stringify!($file)));
            })*
        })*
    };
}

case_files! {
    posix:
        alias bg cd command echo export fg getopts hash jobs kill printf pwd read readonly s2_02_quoting
        s2_03_tokens s2_04_reserved_words s2_05_parameters s2_06_1_tilde s2_06_2_parameter_expansion
        s2_06_3_command_substitution s2_06_4_arithmetic s2_06_5_field_splitting s2_06_6_pathname_expansion
        s2_07_redirection s2_08_errors s2_09_1_simple_commands s2_09_2_pipelines s2_09_3_lists
        s2_09_4_compound_commands s2_09_5_functions s2_10_grammar s2_11_job_control s2_12_signals
        s2_13_environment s2_14_patterns s2_15_special_builtins set set_errexit sh test times trap
        type_builtin ulimit umask unalias unset wait;
    ash:
        arithmetic builtins compat consecutive_tests functions hooks kept_functions parameter_expansion
        real_scripts
        redirection remembered_paths shared_input sleep starting_programs subshell_shortcuts traps variables;
    bash:
        builtins completion declare expansions functions grammar history layout options processes scopes start_up tables transforms traps utilities variables;
    robust:
        ambiguous_syntax data_stays_data findings syntax_errors;
    spec:
        bash_arrays bash_case_select bash_double_bracket bash_options bash_regex double_bracket_applet
        explain multicall proposal solaris word_eval zsh;
}

fn cases_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")
}

/// The cases of one file, each with its id.
fn load(file: &str) -> Vec<(String, Case)> {
    let text = fs::read_to_string(cases_folder().join(format!("{file}.cases"))).expect(file);
    let cases = format::parse(&text)
        .unwrap_or_else(|(line, problem)| panic!("tests/cases/{file}.cases:{line}: {problem}"));
    cases.into_iter().map(|case| (format!("{file}/{}", case.name), case)).collect()
}

fn filter() -> String {
    env::var("BRACKISH_FILTER").unwrap_or_default()
}

fn run_file(file: &str) {
    let (skipped, filter) = (List::skipped(), filter());
    let (exceptions, shortcut_exceptions) = (List::exceptions(), List::shortcut_exceptions());
    let mut cases = load(file);
    cases.retain(|(id, _)| id.contains(&filter) && !skipped.has(id));
    keep_those_for_the_profile(file, &mut cases);
    let bed = Bed::new();
    check_each(&cases, |id, case| {
        let run = |shortcuts| Effects::of(prepare(&bed, file, case), shortcuts).without_stored_numbers();
        let quick = run(Shortcuts::On);
        let fault = verdict::fault(case, &quick.outcome);
        if fault.is_some() || exceptions.has(id) || !shortcuts::can_be_switched_off() {
            return exceptions.judge(id, fault);
        }
        bed.repeat_paths();
        let difference = quick.difference(&run(Shortcuts::Off));
        let fault = difference.map(|part| format!("  with shortcuts and without, it differs in {part}\n"));
        shortcut_exceptions.judge(id, fault)
    });
}

/// Prints every fault, and then fails if there was one.
fn check_each(cases: &[(String, Case)], fault_of: impl Fn(&str, &Case) -> Option<String>) {
    let mut failed = 0;
    for (id, case) in cases {
        if let Some(fault) = fault_of(id, case) {
            let (file, _name) = id.rsplit_once('/').unwrap();
            println!("FAILED {id} (tests/cases/{file}.cases:{})\n{fault}", case.line);
            failed += 1;
        }
    }
    assert!(failed == 0, "{failed} of {} cases failed", cases.len());
}

fn prepare(bed: &Bed, file: &str, case: &Case) -> support::Run {
    if file.starts_with("bash/") { bed.bash_script(&case.script) } else { bed.script(&case.script) }
}

fn keep_those_for_the_profile(file: &str, cases: &mut Vec<(String, Case)>) {
    let least = match file.split_once('/') {
        Some(("bash", _)) => Profile::Bash,
        Some(("spec", _) | ("robust", "data_stays_data")) => Profile::Script,
        _ => Profile::Tiny,
    };
    let (profile, all) = (Profile::under_test(), cases.len());
    cases.retain(|(_, case)| case.profile.unwrap_or(least) <= profile);
    if cases.len() < all {
        // Unlike `eprintln!`, this is shown for a test that passes.
        let note = format!("{file}: SKIPPED {} of {all} cases, beyond {profile:?}\n", all - cases.len());
        std::io::stderr().write_all(note.as_bytes()).unwrap();
    }
}

#[test]
fn every_case_file_has_a_test() {
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    for group in entries(&cases_folder()).filter(|path| path.is_dir()) {
        for path in entries(&group) {
            let listed = FILES.iter().any(|file| path.ends_with(format!("{file}.cases")));
            assert!(listed, "add {} to `case_files!` in tests/cases/main.rs", path.display());
        }
    }
}

#[test]
fn the_filter_and_the_lists_name_real_cases() {
    let ids: Vec<String> = FILES.iter().flat_map(|file| load(file)).map(|(id, _)| id).collect();
    assert!(ids.iter().any(|id| id.contains(&filter())), "BRACKISH_FILTER matches no case");
    for list in
        [List::skipped(), List::exceptions(), List::emulator_exceptions(), List::shortcut_exceptions()]
    {
        for id in &list.ids {
            assert!(ids.contains(id), "{} lists {id}, which is no case", list.path);
        }
    }
}
