//! A smaller profile names the one that has what it lacks.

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
