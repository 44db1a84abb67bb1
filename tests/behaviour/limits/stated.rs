//! The table in docs/limits.md: each limit can be reached, and not passed.

use super::*;

fn around(open: &str, middle: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), middle, &close.repeat(depth)].concat()
}

#[test]
fn each_limit_is_exact() {
    type Script = fn(usize) -> String;
    let limits: [(usize, Script); 8] = [
        (2000, |size| around("{ ", ":", "; }", size)),
        (1000, |size| format!("[ {} ]", around("\\( ", "a = a", " \\)", size))),
        (64, |size| format!("[[ a == {} ]]", around("@(", "a", ")", size))),
        (24, |size| format!("[[ a =~ {} ]]", around("(", "a", ")", size))),
        (32 << 10, |size| {
            format!("r='(a)|{}'; [[ a =~ $r ]]", r"\.".repeat(10_000) + &"b".repeat(size - 20_004))
        }),
        (2 << 10, |size| format!("[[ a =~ [{}] ]]", "a".repeat(size - 2))),
        (2_000_000, |size| format!("set -B\n: {{1..{size}}}")),
        (16 << 20, |size| format!("printf %{size}s >/dev/null")),
    ];
    let mut trial = Trial::on(&[USUAL_STACK]);
    for (limit, script) in limits {
        trial.check(script(limit), Prints(""));
        trial.check(script(limit + 1), Refuses("too "));
    }
}
