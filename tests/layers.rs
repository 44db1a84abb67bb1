//! Imports run one way: a lower layer never names a higher one.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn sources(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path.to_owned()];
    }
    let entries = fs::read_dir(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    entries.flat_map(|entry| sources(&entry.unwrap().path())).collect()
}

fn assert_never_named(layers: &[&str], names: &[&str]) {
    for file in layers.iter().flat_map(|layer| sources(&source_folder().join(layer))) {
        if file.ends_with("tests.rs") {
            continue;
        }
        let text = fs::read_to_string(&file).unwrap();
        for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
            let code = line.split('"').step_by(2).collect::<String>();
            let mut words = code.split(|character: char| {
                !character.is_alphanumeric() && character != '_' && character != ':'
            });
            let is_named = words.any(|path| {
                path.contains("::") && path.split("::").any(|name| names.contains(&name))
                    || names.contains(&path) && path.starts_with(char::is_uppercase)
            });
            assert!(!is_named, "{} reaches up: {line}", file.display());
        }
    }
}

#[test]
fn the_core_needs_no_system() {
    assert_never_named(
        &["memory", "text", "arith", "pattern", "float", "cond", "syntax"],
        &["sys", "shell", "edit", "libc"],
    );
}

#[test]
fn the_system_layer_and_the_editor_know_no_shell() {
    assert_never_named(&["sys", "edit", "history", "regex"], &["shell", "Shell"]);
}

#[test]
fn the_parts_of_the_state_know_nothing_of_what_joins_them() {
    let parts = [
        "variables",
        "jobs",
        "options",
        "calls.rs",
        "commands.rs",
        "context.rs",
        "descriptors.rs",
        "traps.rs",
    ]
    .map(|part| format!("shell/state/{part}"));
    assert_never_named(&parts.each_ref().map(String::as_str), &["Shell", "Environment", "Flow"]);
}

/// The folders of `src/shell`, lowest first.
const ROOMS: [&str; 7] = ["state", "process", "words", "run", "interactive", "builtins", "start"];

fn text_of(room: &str) -> String {
    sources(&source_folder().join("shell").join(room))
        .iter()
        .map(|file| fs::read_to_string(file).unwrap())
        .collect()
}

#[test]
fn imports_inside_the_shell_run_one_way() {
    for (rank, room) in ROOMS.iter().enumerate() {
        let text = text_of(room);
        for higher in &ROOMS[rank + 1..] {
            assert!(!text.contains(&format!("shell::{higher}::")), "{room} imports {higher}");
        }
    }
}

fn leading_name(text: &str) -> &str {
    text.split(|character: char| !character.is_alphanumeric() && character != '_').next().unwrap()
}

fn methods_of_shell(text: &str) -> BTreeSet<&str> {
    let blocks = text.split("\nimpl Shell {").skip(1).map(|block| block.split("\n}\n").next().unwrap());
    blocks.flat_map(|block| block.split(" fn ").skip(1)).map(leading_name).collect()
}

/// Rust lets any module call a method of `Shell`, so imports alone do not show who needs whom.
#[test]
fn the_manual_lists_every_call_to_a_higher_folder() {
    let texts = ROOMS.map(text_of);
    let mut calls = BTreeSet::new();
    // `self` is never the shell in the lowest.
    for (rank, text) in texts.iter().enumerate().skip(1) {
        let joined: String = text.lines().map(str::trim).collect();
        for (higher, methods) in
            ROOMS.iter().zip(texts.iter().map(|text| methods_of_shell(text))).skip(rank + 1)
        {
            let is_called = |method: &&str| {
                ["self", "shell", ".0"].iter().any(|on| joined.contains(&format!("{on}.{method}(")))
            };
            calls.extend(methods.into_iter().filter(is_called).map(|method| (ROOMS[rank], *higher, method)));
        }
    }
    let manual = fs::read_to_string(source_folder().join("../docs/architecture.md")).unwrap();
    let table = manual.split("| Caller | Callee | Methods | Why |\n|---|---|---|---|\n").nth(1).unwrap();
    let mut listed = BTreeSet::new();
    for row in table.lines().take_while(|line| line.starts_with('|')) {
        let names = Vec::from_iter(
            row.rsplitn(3, '|').last().unwrap().split('`').skip(1).step_by(2).map(leading_name),
        );
        listed.extend(names[2..].iter().map(|&method| (names[0], names[1], method)));
    }
    assert_eq!(calls, listed);
}

#[test]
#[ignore = "checks a changed copy of the source with Cargo"]
fn state_that_could_leak_from_a_subshell_does_not_compile() {
    let (copy, project) = (tempfile::tempdir().unwrap(), Path::new(env!("CARGO_MANIFEST_DIR")));
    let parts =
        ["Cargo.toml", "Cargo.lock", "build.rs", "src", "applets", "docs"].map(|part| project.join(part));
    assert!(Command::new("cp").arg("-r").args(parts).arg(copy.path()).status().unwrap().success());
    let change = |file: &str, old: &str, new: &str| {
        let path = copy.path().join("src/shell").join(file);
        fs::write(&path, fs::read_to_string(&path).unwrap().replacen(old, &format!("{old} {new}"), 1))
            .unwrap();
    };
    change("state/context.rs", "pub struct Context {", "pub undecided: bool,");
    change("state/mod.rs", "pub struct Environment {", "pub ungrouped: bool,");
    change("state/variables/mod.rs", "pub struct Variables {", "unjournalled: bool,");
    change("process/fork.rs", "impl Shell {", "pub fn leak(&mut self) { self.identity.name.clear() }");
    let output = Command::new(env!("CARGO"))
        .args(["check", "--offline", "--lib", "--no-default-features", "--features", "tiny"])
        .env("CARGO_TARGET_DIR", copy.path().join("target"))
        .current_dir(copy.path())
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    for field in ["undecided", "ungrouped", "unjournalled"] {
        assert!(errors.contains(&format!("pattern does not mention field `{field}`")), "{errors}");
    }
    assert!(errors.contains("cannot borrow data in dereference of `Lasting<"), "{errors}");
}

#[test]
fn only_the_rules_and_the_start_up_ask_for_the_applet() {
    // The checker picks an applet for the script that it reads, and the tests pick one to try.
    let allowed = [
        "rules.rs",
        "shell/start",
        "shell/state/options/mod.rs",
        "check/script.rs",
        "syntax/tests.rs",
        "testing",
    ];
    for file in sources(&source_folder()) {
        let text = fs::read_to_string(&file).unwrap();
        let asks = text.contains("Applet::") || text.contains(".applet");
        assert!(
            !asks || allowed.iter().any(|path| file.starts_with(source_folder().join(path))),
            "{}",
            file.display()
        );
    }
}
