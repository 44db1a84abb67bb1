//! Imports run one way: a lower layer never names a higher one.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path.to_owned()];
    }
    let entries = fs::read_dir(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    entries.flat_map(|entry| sources(&entry.unwrap().path())).collect()
}

fn assert_never_named(layers: &[&str], names: &[&str]) {
    for file in layers
        .iter()
        .flat_map(|layer| sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer)))
    {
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
    assert_never_named(&["sys", "edit", "regex"], &["shell", "Shell"]);
}

#[test]
fn the_parts_know_nothing_of_what_joins_them() {
    let parts = ["variables", "jobs", "commands.rs", "descriptors.rs", "traps.rs", "options.rs", "status.rs"]
        .map(|part| format!("shell/{part}"));
    let above = ["Shell", "Flow", "assign", "builtins", "condition", "execute", "expand", "source"];
    assert_never_named(&parts.each_ref().map(String::as_str), &above);
}
