//! Huge numbers, and running out of memory.

use super::*;

const EDGES: &str = "max=9223372036854775807 min=-9223372036854775808\n";

#[test]
fn brace_ranges() {
    let mut trial = Trial::new();
    for word in
        ["{1..9223372036854775807}", "{-9223372036854775807..9223372036854775807}", &"{a,b}".repeat(64)]
    {
        trial.check(format!("set -B\n: {word}"), Refuses("too "));
    }
    trial.check("set -B\nset -- {1..100000}; echo $#", Prints("100000"));
    trial.check("set -B\nset -- {9223372036854775806..9223372036854775807}; echo $#", Prints("2"));
    trial.check("set -B\necho {1..3..9223372036854775807}", Prints("1"));
    trial.check(format!("set -B\nset -- {}; echo $#", "{".repeat(100_000)), PrintsOrRefuses("1", "too "));
}

#[test]
fn array_indices_and_slices() {
    let mut trial = Trial::new();
    for (script, wanted) in [
        ("a[max-1]=x; echo ${#a[@]} ${!a[@]} ${a[-1]}", Prints("1 9223372036854775806 x")),
        ("a[max]=x", Refuses("subscript")),
        ("a[max-1]=x; a+=(y z)", Refuses("subscript")),
        ("a=(x); a[min]=y", Refuses("subscript")),
        ("a=(x y); echo ${a[@]:1:max} ${a[@]:max:max} ${a[@]:min}", Prints("y")),
        ("v=abc; echo ${v:1:max} ${v:max:max}", Prints("bc")),
        ("v=abc; : ${v:min:min} ${v:1:min}", PrintsOrRefuses("", ": ")),
        ("set -- x y; echo ${@:2:max} ${99999999999999999999}", Prints("y")),
    ] {
        trial.check(format!("{EDGES}{script}"), wanted);
    }
}

#[test]
fn arithmetic_wraps() {
    let mut trial = Trial::new();
    for (expression, value) in [
        ("min / -1 == min", "1"),
        ("min % -1", "0"),
        ("(v = min, v /= -1) == min", "1"),
        ("-min == min && max + 1 == min", "1"),
        ("1 << 64", "1"),
        ("1 << max == min && 1 << -1 == min", "1"),
        ("min >> max", "-1"),
        ("2 ** max + (-1) ** max", "-1"),
    ] {
        trial.check(format!("{EDGES}echo $(({expression}))"), Prints(value));
    }
    trial.check("echo $((1 / 0))", Refuses("zero"));
}

#[test]
fn printf_widths() {
    let mut trial = Trial::new();
    for format in
        ["%2147483647s", "%99999999999999999999d", "%.2147483647d", "%.2147483647f", "%-4294967297s"]
    {
        trial.check(format!("printf {format} 1 >/dev/null"), Refuses("printf"));
    }
    trial.check(format!("{EDGES}printf '%*d' $min 1 >/dev/null"), Refuses("printf"));
    trial.check("v=$(printf %16777216s x); echo ${#v}", Prints("16777216"));
    trial.check("v=$(printf %.1000000f 1e308); echo ${#v}", Prints("1000310"));
}

#[test]
fn counts_given_to_builtins() {
    let mut trial = Trial::new();
    for count in ["2147483648", "4294967297", "9223372036854775807", "99999999999999999999"] {
        trial.check(format!("set -- a b; shift {count} || echo $#"), Prints("2"));
        trial.check(format!("for i in 1; do break {count}; done"), PrintsOrRefuses("", "break"));
        trial.check(format!("echo x >&{count}"), Refuses(count));
        trial.check(format!("trap : {count}"), Refuses(count));
        trial.check(format!("OPTIND={count}; getopts a v -a || echo end"), PrintsOrRefuses("end", "OPTIND"));
        trial.check(format!("read -n {count} v <<<x && echo $v"), PrintsOrRefuses("x", "read"));
    }
}

#[test]
fn running_out_of_memory_gives_status_2() {
    let bed = Bed::new();
    for script in [
        "v=x; while :; do v=$v$v; done",
        "v=$(printf %9999s); while :; do a+=(\"$v\"); done",
        "set -- \"$(printf %999s)\"; while :; do set -- \"$@\" \"$@\"; done",
        "v=$(printf %99999s); while :; do eval \"f$((n += 1))() { : '$v'; }\"; done",
        "v=$(printf %99999s); : \"${v// /$v}\"",
        "v=$(yes)",
    ] {
        for stack in [SMALL_STACK, USUAL_STACK] {
            let outcome = confined(bed.script(script), stack);
            assert!(outcome.status == Status::Exited(2), "{script}: {outcome:?}");
            assert!(outcome.stderr_text().contains("out of memory"), "{script}: {outcome:?}");
        }
    }
}

/// The stack needs address space too, and the kernel's answer to a lack of it is SIGSEGV.
#[test]
fn recursion_that_eats_memory() {
    let mut trial = Trial::on(&[USUAL_STACK]);
    for size in [20_000, 50_000, 100_000, 140_000, 300_000] {
        trial.check(format!("v=$(printf %{size}s); f() {{ local w=\"x$v\"; f; }}; f"), Refuses(": "));
    }
    let fill = "v=$(printf %1000000s); until [ \"$size\" -gt 255000 ]; do a+=(\"$v\"); \
        while read -r key size _ && [ $key != VmSize: ]; do :; done </proc/$$/status; done";
    trial.check(format!("size=0; {fill}; f() {{ f; }}; f"), Refuses(": "));
}
