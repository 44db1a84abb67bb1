//! The constructs of the `bash` applet. At these sizes a quadratic cost would pass for a hang.

use super::*;

const MANY: usize = 200_000;

fn each(body: &str) -> String {
    format!("for ((i = 0; i < {MANY}; i++)); do {body}; done\n")
}

#[test]
fn associative_arrays() {
    let (mut trial, many) = (Trial::of_bash(), MANY.to_string());
    let fill = format!("declare -A h\n{}", each("h[key$i]=1"));
    for rest in [
        each("n=$((n + h[key$i]))") + "echo $n",
        each("[[ -v h[key$i] ]] && n=${#h[@]}") + "echo $n",
        each("unset \"h[key$i]\"; h[new$i]=1") + "echo ${#h[@]}",
        each("h+=([key$i]=2)") + "echo ${#h[@]}",
        each("v=$(echo ${h[key$i]})") + "echo ${#h[@]}",
        "for key in \"${!h[@]}\"; do unset \"h[$key]\"; ((++n)); done; echo $((n + ${#h[@]}))".into(),
        "text=$(declare -p h); unset h; eval \"$text\"; echo ${#h[@]}".into(),
    ] {
        trial.check(format!("{fill}{rest}"), Prints(&many));
    }
    // These keys differ only far from either end.
    trial.check(
        format!("declare -A h; pad=$(printf %100s)\n{}echo ${{#h[@]}}", each("h[$pad$i$pad]=")),
        Prints(&many),
    );
    trial.check("declare -A h; key=$(printf %4000000s); h[$key]=found; echo ${h[$key]}", Prints("found"));
}

#[test]
fn name_references() {
    let mut trial = Trial::of_bash();
    for cycle in ["declare -n a=b b=a", "declare -n a=b b=c c=a", "declare -n a='b[a]'; b=(a)"] {
        for usage in ["a=1", ": $((a = 1))", "read a <<<x", "printf -v a x", "a+=(x)"] {
            trial.check(format!("{cycle}\n{usage}"), Refuses(""));
        }
    }
    let chain = format!("v0=end\n{}echo ${{v{MANY}:?}}", each("declare -n v$((i + 1))=v$i"));
    trial.check(chain, PrintsOrRefuses("end", "v"));
    trial.check(
        format!("add() {{ local -n list=$1; list+=(x); }}\n{}echo ${{#a[@]}}", each("add a")),
        Prints(&MANY.to_string()),
    );
}

#[test]
fn long_values() {
    let mut trial = Trial::of_bash();
    let value = "LC_ALL=C.UTF-8; printf -v v %1000000s; v=${v// /aé}\n";
    for work in [
        "w=${v^^}; w=${w,,}",
        "w=${v^^[a-z]}; w=${w@L}",
        "declare -u u=$v; declare -l w=$u",
        "eval \"w=${v@Q}\"",
        "w=${v@E}",
        "printf -v q %q \"$v\"; eval \"w=$q\"",
        "read -rN 2000000 w <<<\"$v\"",
        "mapfile -t a <<<\"$v\"; w=$a",
    ] {
        trial.check(format!("{value}{work}; [[ $w == \"$v\" ]] && echo same"), Prints("same"));
    }
}

#[test]
fn many_elements_and_names() {
    let (mut trial, many) = (Trial::of_bash(), MANY.to_string());
    for script in [
        format!("mapfile -t a < <(seq {MANY}); echo ${{a[-1]}}"),
        format!(
            "seq {MANY} >f; mapfile a <f; b=(\"${{a[@]^^}}\" ); eval \"c=(${{b[*]@Q}})\"; echo ${{#c[@]}}"
        ),
        each("mapfile -O $i a <<<x") + "echo ${#a[@]}",
        each("printf -v \"a[$i]\" x") + "echo ${#a[@]}",
        each("declare -g name$i=") + "set -- ${!name@}; echo $#",
        each("declare name$i=") + "compgen -v name | wc -l",
        format!("declare -l v\n{}echo ${{#v}}", each("v+=X")),
        format!("declare -i v\n{}echo $v", each("v+=1")),
        format!("f() {{ {} echo $i; }}; f", each("local name$i=")),
    ] {
        trial.check(script, Prints(&many));
    }
    trial.check("for i in {1..2000}; do pushd .; done >/dev/null; dirs -p | wc -l", Prints("2001"));
}

#[test]
fn counts() {
    let mut trial = Trial::of_bash();
    for count in ["2147483648", "4294967297", "9223372036854775807", "99999999999999999999"] {
        trial.check(format!("mapfile -n {count} a <<<x && echo $a"), PrintsOrRefuses("x", "mapfile"));
        trial.check(format!("mapfile -s {count} a <<<x && echo ${{#a[@]}}"), PrintsOrRefuses("0", "mapfile"));
        trial.check(format!("mapfile -O {count} a <<<$'x\\ny' && echo ${{#a[@]}}"), PrintsOrRefuses("2", ""));
        trial.check(format!("read -N {count} v <<<x; [ \"$v\" ] && echo $v"), PrintsOrRefuses("x", "read"));
        trial.check(format!("f() {{ caller {count} || echo none; }}; f"), Prints("none"));
        trial.check(format!("pushd +{count}"), Refuses("pushd"));
        trial.check(format!("printf '%(%%)T' {count}"), PrintsOrRefuses("%", "printf"));
        trial.check(format!("fd={count}; exec {{fd}}>&- && echo closed"), PrintsOrRefuses("closed", ""));
        trial.check(format!("SECONDS={count}; : $SECONDS"), PrintsOrRefuses("", "SECONDS"));
    }
}

#[test]
fn recursion() {
    let mut trial = Trial::of_bash();
    for script in [
        "f() { builtin eval f; }; f",
        "f() { local -A h=([k]=1); f; }; f",
        "declare -i v; w=w; v=w",
        "declare -A h=([k]='h[k]'); echo $((h[k]))",
    ] {
        trial.check(script, Refuses(TOO_DEEP));
    }
    trial.check(
        "f() { (($1)) && f $(($1 - 1)) || echo ${#FUNCNAME[@]} ${#BASH_LINENO[@]}; }; f 1000",
        Prints("1002 1002"),
    );
    trial.check("p='${p@P}${p@P}'; : \"${p@P}\"", Refuses(""));
    let branches = "elif false; then :; ".repeat(10_000);
    let copy =
        format!("f() {{ if false; then :; {branches} else echo end; fi; }}; eval \"$(declare -f f)\"; f");
    trial.check(copy, Prints("end"));
    trial.check("f() { trap f RETURN; }; f", PrintsOrRefuses("", TOO_DEEP));
    trial.check(format!("{}echo end", "builtin ".repeat(MANY)), PrintsOrRefuses("end", TOO_DEEP));
    trial.check("mkdir -p a/b; ln -s .. a/b/up; shopt -s globstar; echo **", Prints("a a/b a/b/up"));
    trial.check("ulimit -n 64; while exec {fd}</dev/null; do :; done; exit 1", Refuses("oo many"));
}
