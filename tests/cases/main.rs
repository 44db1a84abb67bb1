//! Runs the shell cases under `tests/cases/`, one test for each file. The README there has the format.

mod format;
#[path = "../support/mod.rs"]
mod support;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use format::{Case, WantedStatus};
use support::shortcuts::{self, Effects, Shortcuts};
use support::{Bed, Outcome, Profile};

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
        arithmetic builtins compat consecutive_tests functions hooks parameter_expansion real_scripts
        redirection remembered_paths shared_input sleep starting_programs subshell_shortcuts traps variables;
    bash:
        builtins completion declare expansions functions grammar layout options scopes start_up tables transforms traps utilities variables;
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

/// The ids in the file that `BRACKISH_SKIP` names.
fn skipped_ids() -> Vec<String> {
    env::var("BRACKISH_SKIP").map_or(Vec::new(), |path| ids_in(&path))
}

/// The cases that run only with the shortcuts on.
fn shortcut_exceptions() -> Vec<String> {
    ids_in(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/shortcut-exceptions"))
}

fn ids_in(path: &str) -> Vec<String> {
    let text = fs::read_to_string(path).expect(path);
    let entries = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    entries
        .map(|line| match line.split_once(char::is_whitespace) {
            Some((id, _reason)) => id.to_owned(),
            None => panic!("{path}: {line} is skipped without a reason"),
        })
        .collect()
}

fn filter() -> String {
    env::var("BRACKISH_FILTER").unwrap_or_default()
}

fn run_file(file: &str) {
    let (skipped, exceptions, filter) = (skipped_ids(), shortcut_exceptions(), filter());
    let mut cases = load(file);
    cases.retain(|(id, _)| id.contains(&filter) && !skipped.contains(id));
    keep_those_for_the_profile(file, &mut cases);
    let bed = Bed::new();
    let mut failed = 0;
    for (id, case) in &cases {
        let run = |shortcuts| Effects::of(prepare(&bed, file, case), shortcuts).without_stored_numbers();
        let quick = run(Shortcuts::On);
        if !passes(case, &quick.outcome) {
            println!("FAILED {id} (tests/cases/{file}.cases:{})", case.line);
            describe_failure(case, &quick.outcome);
            failed += 1;
        } else if shortcuts::can_be_switched_off() && !exceptions.contains(id) {
            bed.repeat_paths();
            if let Some(difference) = quick.difference(&run(Shortcuts::Off)) {
                println!("FAILED {id} (tests/cases/{file}.cases:{})", case.line);
                println!("  with shortcuts and without, it differs in {difference}\n");
                failed += 1;
            }
        }
    }
    assert!(failed == 0, "{file}: {failed} of {} cases failed", cases.len());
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

fn wanted_status(case: &Case) -> WantedStatus {
    case.status.unwrap_or(WantedStatus::Exactly(0))
}

fn passes(case: &Case, outcome: &Outcome) -> bool {
    outcome.stdout == case.stdout.as_bytes()
        && wanted_status(case).accepts(outcome.status)
        && case.stderr.iter().all(|text| outcome.stderr_text().contains(text))
}

fn describe_failure(case: &Case, outcome: &Outcome) {
    let stdout = outcome.stdout_text();
    show("script", &case.script, &case.script);
    show(&format!("wanted status {:?}, stdout", wanted_status(case)), &case.stdout, &stdout);
    show(&format!("got status {:?}, stdout", outcome.status), &stdout, &case.stdout);
    for text in &case.stderr {
        println!("  wanted in stderr: {text}");
    }
    show("got stderr", &outcome.stderr_text(), &outcome.stderr_text());
    println!();
}

/// Prints `text`, with a mark on each line that differs from the same line of `other`.
fn show(title: &str, text: &str, other: &str) {
    const MOST_LINES: usize = 100;
    println!("  {title}:");
    let mut others = other.split_inclusive('\n');
    for line in text.split_inclusive('\n').take(MOST_LINES) {
        let mark = if others.next() == Some(line) { ' ' } else { '!' };
        match line.strip_suffix('\n') {
            Some(line) => println!("  {mark} | {line}"),
            None => println!("  {mark} | {line} (no newline)"),
        }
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
fn the_filter_and_the_skip_lists_name_real_cases() {
    let ids: Vec<String> = FILES.iter().flat_map(|file| load(file)).map(|(id, _)| id).collect();
    assert!(ids.iter().any(|id| id.contains(&filter())), "BRACKISH_FILTER matches no case");
    for id in skipped_ids().into_iter().chain(shortcut_exceptions()) {
        assert!(ids.contains(&id), "{id} is listed to be skipped, but is no case");
    }
}
