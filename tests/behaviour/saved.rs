//! Scripts as editors save them, and state as the shell prints it for reading back.

use crate::support::{Bed, Outcome, Status};

const BOM: &str = "\u{feff}";
const SAMPLE: &str = "#!/bin/sh
greet() {
    case $1 in
        a*) echo \"one \\
line\" ;;
    esac
}
for word in \\
    apple; do greet $word; done
cat <<END
here $word
END
cat <<-'END'
\tquoted
\tEND
echo 'two
lines' $LINENO # comment
";
const SAMPLE_OUTPUT: &str = "one line\nhere apple\nquoted\ntwo\nlines 16\n";

/// Runs `file` in each way that a shell can be given one.
fn run_every_way(bed: &Bed, file: &[u8]) -> Vec<(&'static str, Outcome)> {
    let ways = ["\"$SH\" file", ". ./file", "\"$SH\" <file", "cat file | \"$SH\""];
    ways.map(|way| (way, bed.script(format!("cat >file; {way}")).stdin(file).run())).into()
}

#[track_caller]
fn check_output(file: impl AsRef<[u8]>, stdout: impl AsRef<[u8]>) {
    for (way, outcome) in run_every_way(&Bed::new(), file.as_ref()) {
        let is_right = outcome.status == Status::Exited(0) && outcome.stdout == stdout.as_ref();
        assert!(is_right && outcome.stderr.is_empty(), "{way}: {:.500}", format!("{outcome:?}"));
    }
}

#[track_caller]
fn check_refusal(file: &[u8], cause: &str) {
    let bed = Bed::new();
    let as_command = bed.script("cat >file; chmod +x file; ./file").stdin(file).run();
    for (way, outcome) in run_every_way(&bed, file).into_iter().chain([("./file", as_command)]) {
        assert!(outcome.status == Status::Exited(126) && outcome.stdout.is_empty(), "{way}: {outcome:?}");
        assert!(outcome.stderr_text().contains(cause), "{way}: {outcome:?}");
    }
}

#[test]
fn a_byte_order_mark_crlf_and_no_final_newline() {
    for start in ["", BOM] {
        for ending in ["\n", "\r\n"] {
            for text in [SAMPLE, SAMPLE.trim_end()] {
                check_output(start.to_owned() + &text.replace('\n', ending), SAMPLE_OUTPUT);
            }
        }
    }
    check_output(BOM, "");
    check_output(format!("{BOM}echo {BOM}"), format!("{BOM}\n"));
}

#[test]
fn crlf_across_the_edge_of_a_read() {
    for length in 4078..4090 {
        check_output(format!(":\r\n#{}\r\necho one\r\necho two\r\n", "x".repeat(length)), "one\ntwo\n");
    }
    check_output(format!("#{}\r\necho one\r\n", "x".repeat(10_000)), "one\n");
}

#[test]
fn elsewhere_cr_is_an_ordinary_byte() {
    check_output("echo one\necho two\r\n", "one\ntwo\r\n");
    check_output("echo 'a\rb'\r\n", "a\rb\n");
    check_output(
        ":\r\nprintf 'echo one\\necho two\\r\\n' >lf; . ./lf\r\necho three\r\n",
        "one\ntwo\r\nthree\n",
    );
    check_output(
        "eval \"$(printf 'echo one\\r\\n:')\"; printf 'a\\r\\n' | { read v; echo ${#v}; }",
        "one\r\n2\n",
    );
}

#[test]
fn latin_1() {
    for locale in ["C", "C.UTF-8"] {
        let text = b"\n# \xa9 M\xfcller\nv=caf\xe9; echo $v \"\xff$v\" '\x81\x88' ${#v} ${v%\xe9}\n";
        check_output([b"LC_ALL=", locale.as_bytes(), text].concat(), b"caf\xe9 \xffcaf\xe9 \x81\x88 4 caf\n");
    }
}

#[test]
fn very_long_lines() {
    let long = "x".repeat(300_000);
    check_output(format!("v={long}; echo ${{#v}} # {long}\nwc -c <<END\n{long}\nEND\n"), "300000\n300001\n");
}

#[test]
fn binary_data_may_follow_the_script() {
    check_output(b"echo one\nexit\n\x1f\x8b\x08\0\0\xff(\"", "one\n");
}

#[test]
fn utf_16_is_named() {
    for start in ["", BOM] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let file: Vec<u8> = format!("{start}{SAMPLE}").encode_utf16().flat_map(order).collect();
            check_refusal(&file, "UTF-16");
        }
    }
}

#[test]
fn cr_alone_is_named() {
    let (bed, file) = (Bed::new(), SAMPLE.replace('\n', "\r"));
    check_refusal(file.replace("#!", "# ").as_bytes(), "CR alone");
    let outcome = bed.script("cat >file; chmod +x file; ./file").stdin(file).run();
    assert!(outcome.stderr_text().contains("carriage return"), "{outcome:?}");
}

#[test]
fn a_binary_file_is_named() {
    check_refusal(b"\x7fELF\x02\x01\x01\0\0\0\necho no\n", "binary");
    check_refusal(b"\x1f\x8b\x08\0\0\0\0\0\necho no\n", "binary");
}

#[test]
fn a_faulty_interpreter_line_is_named() {
    let bed = Bed::new();
    for (line, cause) in
        [("#!/bin/sh\r", "carriage return"), ("#! /no/such -e", "interpreter /no/such not found")]
    {
        for way in ["./file", "PATH=$PWD file", "exec ./file", "v=$(./file)", ": | ./file"] {
            let outcome =
                bed.script(format!("cat >file; chmod +x file; {way}")).stdin(format!("{line}\n:\n")).run();
            assert!(outcome.status == Status::Exited(127), "{way}: {outcome:?}");
            assert!(outcome.stderr_text().contains(cause), "{way}: {outcome:?}");
        }
    }
}

/// Every byte alone and between others, all of them together, and texts that look like code.
fn awkward_values() -> Vec<Vec<u8>> {
    let mut values: Vec<Vec<u8>> = (1..=255).flat_map(|byte| [vec![byte], vec![b'a', byte, b'b']]).collect();
    values.push((1..=255).collect());
    let code = [
        "",
        "''",
        "'\\''",
        "\\\n",
        "\r\n",
        "$(echo ran)",
        "`echo ran`",
        "~",
        "a=b",
        "{a,b}",
        "if",
        "-p",
        "é",
    ];
    values.extend(code.map(Vec::from));
    values
}

/// `save` prints the value `$1` to the file `saved`. `restore` reads that and prints the value again.
fn check_round_trip(save: &str, restore: &str) {
    use std::os::unix::ffi::OsStrExt;
    let (bed, values) = (Bed::new(), awkward_values());
    let script =
        format!("save() {{ {save}\n}}\nfor value; do save \"$value\"; {restore}\nprintf '\\0'; done");
    for locale in ["C", "C.UTF-8"] {
        let arguments = values.iter().map(|value| std::ffi::OsStr::from_bytes(value));
        let outcome = bed.script(&script).env("LC_ALL", locale).args(arguments).run();
        let results: Vec<&[u8]> = outcome.stdout.split(|&byte| byte == 0).collect();
        for (value, result) in values.iter().zip(&results) {
            assert_eq!(value.escape_ascii().to_string(), result.escape_ascii().to_string(), "in {locale}");
        }
        assert!(results.len() == values.len() + 1 && outcome.stderr.is_empty(), "{}", outcome.stderr_text());
    }
}

#[test]
fn set_reads_back() {
    check_round_trip("v=$1; set >saved; v=lost", ". ./saved; printf %s \"$v\"");
    check_round_trip("a=([3]=\"$1\"); set >saved; unset a", ". ./saved; printf %s \"${a[3]}\"");
}

#[test]
fn export_and_readonly_read_back() {
    check_round_trip("export v=\"$1\"; export -p >saved; v=lost", ". ./saved; printf %s \"$v\"");
    check_round_trip("(readonly v=\"$1\"; readonly -p) >saved", "(. ./saved; printf %s \"$v\")");
}

#[test]
fn alias_reads_back() {
    check_round_trip("alias v=\"$1\"; alias >saved; v=lost", ". ./saved; printf %s \"$v\"");
}

#[test]
fn trap_reads_back() {
    let save = "trap -- \"x$1\" USR1; trap >saved; trap - USR1";
    let show = "show() { printf %s \"${2#x}\"; }; alias trap=show; . ./saved; unalias trap";
    check_round_trip(save, show);
}

#[test]
fn a_trace_reads_back() {
    let trace =
        |command| format!("PS4=; {{ set -x; {command}; }} 2>saved; {{ set +x; }} 2>/dev/null; v=lost");
    check_round_trip(&trace("printf %s \"$1\" >/dev/null"), ". ./saved");
    check_round_trip(&trace("v=$1"), ". ./saved; printf %s \"$v\"");
}
