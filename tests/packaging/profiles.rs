//! A smaller profile names the one that has what it lacks, and the checker knows each from its file.

use crate::checkout::Checkout;
use crate::support::{Bed, Status};

/// Each construct, with the smallest profile that has it.
const CONSTRUCTS: [(&str, &str); 17] = [
    ("a=(1)", "script"),
    ("a[1]=x", "script"),
    (": ${a[0]}", "script"),
    ("echo x | read -a words", "script"),
    ("[[ a =~ a ]]", "script"),
    ("test a =~ a", "script"),
    ("set -B", "script"),
    ("set -o explain", "script"),
    ("set -o simple_word_eval", "script"),
    ("shopt -s parse_at", "script"),
    ("TEST_DIALECT=zsh; test a", "script"),
    ("history", "full"),
    ("help", "full"),
    ("declare -A table", "bash-script"),
    ("mapfile lines", "bash-script"),
    (": ${v^^}", "bash-script"),
    (": ${!v@}", "bash-script"),
];

#[test]
#[ignore = "needs the static builds"]
fn a_construct_works_or_names_its_profile() {
    let (checkout, profiles) = (Checkout::this(), ["tiny", "script", "full", "bash-script", "bash"]);
    checkout.make(&["dist", &format!("PROFILES={}", profiles.join(" "))]);
    for (rank, profile) in profiles.iter().enumerate() {
        let bed = Bed::with_binary(&checkout.path(&format!("dist/x86_64/{profile}/brackish")));
        for (construct, least) in CONSTRUCTS {
            let outcome = bed.script(construct).run();
            // `bash-script` lacks the editor, but has the builtins that come with it.
            let is_built = profiles[..=rank].contains(&least);
            let is_named = outcome.stderr_text().contains(&format!("the {least} profile"));
            let has_worked = outcome.status == Status::Exited(0);
            assert_eq!((has_worked, is_named), (is_built, !is_built), "{profile}: {construct}: {outcome:?}");
        }
    }
}

/// The checker's report on a root that has `binary` as its `sh`, and `script` as its `/init`.
#[cfg(feature = "check")]
fn check_root(binary: &std::path::Path, script: &str) -> crate::support::Outcome {
    let bed = Bed::with_binary(&crate::support::cargo_binary());
    let run = bed.program(bed.applet("brackish")).args(["--check", "."]);
    std::fs::create_dir(run.folder().join("bin")).unwrap();
    std::fs::copy(binary, run.folder().join("bin/sh")).unwrap();
    std::fs::write(run.folder().join("init"), format!("#!/bin/sh\n{script}\n")).unwrap();
    run.run()
}

#[test]
#[cfg(feature = "check")]
#[ignore = "needs the static builds"]
fn the_checker_reads_a_build_from_its_file() {
    let checkout = Checkout::this();
    for (arch, profile) in
        [("x86_64", "test"), ("x86_64", "tiny"), ("x86_64", "tiny+regex"), ("mips", "tiny")]
    {
        checkout.make(&["dist", &format!("ARCH={arch}"), &format!("PROFILES={profile}")]);
        let outcome = check_root(&checkout.path(&format!("dist/{arch}/{profile}/brackish")), "declare a");
        let is_named = outcome.stdout_text().contains(&format!(": the build {profile} "));
        assert!(is_named && outcome.status == Status::Exited(1), "{arch} {profile}: {outcome:?}");
    }
}

#[test]
#[cfg(feature = "check")]
#[ignore = "needs the static builds"]
fn the_checker_fails_a_root_just_where_its_shell_does() {
    const OPTIONS: [&str; 5] =
        ["readonly -a a", "readonly -A a", "echo x | read -N 1 a", "exec -c", "f() { local -i a; }; f"];
    let checkout = Checkout::this();
    for profile in ["tiny", "tiny+regex", "script", "full", "bash-script"] {
        checkout.make(&["dist", &format!("PROFILES={profile}")]);
        let binary = checkout.path(&format!("dist/x86_64/{profile}/brackish"));
        let bed = Bed::with_binary(&binary);
        for script in CONSTRUCTS.map(|(construct, _)| construct).into_iter().chain(OPTIONS) {
            let has_worked = bed.script(script).run().status == Status::Exited(0);
            let outcome = check_root(&binary, script);
            assert_eq!(
                outcome.status,
                Status::Exited((!has_worked).into()),
                "{profile}: {script}: {outcome:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs the static builds"]
fn a_build_without_the_checker_names_the_one_that_has_it() {
    let checkout = Checkout::this();
    for profile in ["test", "tiny"] {
        checkout.make(&["dist", &format!("PROFILES={profile}")]);
        let bed = Bed::with_binary(&checkout.path(&format!("dist/x86_64/{profile}/brackish")));
        let outcome = bed.program(bed.applet("brackish")).args(["--check", "."]).run();
        let wanted = ("brackish: --check needs the check profile\n", Status::Exited(2));
        assert_eq!((&outcome.stderr_text()[..], outcome.status), wanted);
    }
}
