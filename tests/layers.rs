//! Imports run one way: a lower layer never names a higher one.

use std::fs;
use std::path::{Path, PathBuf};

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
    assert_never_named(&["sys", "edit", "regex"], &["shell", "Shell"]);
}

#[test]
fn the_parts_know_nothing_of_what_joins_them() {
    let parts = ["variables", "jobs", "commands.rs", "descriptors.rs", "traps.rs", "options", "status.rs"]
        .map(|part| format!("shell/{part}"));
    let above = ["Shell", "Flow", "assign", "builtins", "condition", "execute", "expand", "source"];
    assert_never_named(&parts.each_ref().map(String::as_str), &above);
}

/// The modules of `src/shell`, lowest first. Each may import only those before it.
const SHELL_MODULES: &str = "status hooks wording options variables commands descriptors jobs traps quote prompt_settings script_text handle builtin \
    bash_state report line date declaration assign expand condition redirect execute control source prompt editing \
    interactive builtins invocation";

/// The modules of `src/shell` that a file names in a path. It lies `depth` modules below that folder.
fn shell_modules_named(text: &str, depth: usize) -> Vec<&str> {
    let relative = "super::".repeat(depth);
    let paths =
        text.match_indices("crate::shell::").chain(text.match_indices(&relative)).map(|(start, prefix)| {
            let rest = &text[start + prefix.len()..];
            let is_group = rest.starts_with('{');
            rest.split(
                |letter: char| {
                    if is_group { letter == ';' } else { !letter.is_alphanumeric() && letter != '_' }
                },
            )
            .next()
            .unwrap()
        });
    paths
        .flat_map(|path| path.split(['{', '}', ',', ' ', '\n']))
        .map(|path| path.split("::").next().unwrap())
        .collect()
}

#[test]
fn imports_inside_the_shell_run_one_way() {
    let (folder, order) = (source_folder().join("shell"), Vec::from_iter(SHELL_MODULES.split(' ')));
    for file in sources(&folder).into_iter().filter(|file| *file != folder.join("mod.rs")) {
        let inside = file.strip_prefix(&folder).unwrap().with_extension("");
        let module = inside.iter().next().unwrap().to_str().unwrap();
        let rank =
            order.iter().position(|&name| name == module).unwrap_or_else(|| panic!("{module} has no rank"));
        let depth = inside.iter().filter(|&name| name != "mod").count();
        for named in shell_modules_named(&fs::read_to_string(&file).unwrap(), depth) {
            assert!(!order[rank + 1..].contains(&named), "{} reaches up to {named}", file.display());
        }
    }
}

#[test]
fn only_the_rules_and_the_start_up_ask_for_the_applet() {
    // The checker picks an applet for the script that it reads, and the tests pick one to try.
    let allowed = [
        "rules.rs",
        "shell/invocation",
        "shell/options/mod.rs",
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
