//! `declare` and `typeset`, `export`, `local` and `readonly`.

use super::letters;
use crate::memory::vector::Bytes;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::{Attributes, Binding, Shape};
use crate::shell::words::assign::literal;
use crate::shell::words::assign::request::{Declaration, Scope};
use crate::shell::words::declaration::{
    function_names, list_variables, print_function, print_variable, print_variables,
};
use crate::shell::words::quote::Quotes;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::Update;
use crate::text::names::Symbol;
use crate::text::number::push_decimal;
use crate::text::{position, split_once, take_double_dash};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Utility {
    Declare,
    Export,
    Local,
    ReadOnly,
}

impl Utility {
    /// The attribute that its name stands for.
    fn implied(self) -> Attributes {
        match self {
            Self::Export => Attributes::EXPORTED,
            Self::ReadOnly => Attributes::READ_ONLY,
            Self::Declare | Self::Local => Attributes::NONE,
        }
    }
}

pub fn declare(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    with_all_options(shell, operands, Utility::Declare)
}

pub fn export(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    run(shell, operands, Utility::Export)
}

pub fn readonly(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    run(shell, operands, Utility::ReadOnly)
}

pub fn local(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if shell.calls.depth() == 0 {
        return Err(shell.fail_with(if shell.follows(Rule::BashWording) {
            "can only be used in a function"
        } else {
            "not in a function"
        }));
    }
    run(shell, operands, Utility::Local)
}

/// Whether the first operand has options that ash would refuse.
fn has_options_of_bash(operands: Operands) -> bool {
    let Some([b'-' | b'+', letters @ ..]) = operands.first() else { return false };
    !matches!(letters, [] | [b'-' | b'p' | b'a'])
}

fn run(shell: &mut Shell, mut operands: Operands, utility: Utility) -> Flow<Status> {
    if shell.follows(Rule::DeclarationsAreDeclare)
        || BASH && utility != Utility::Export && has_options_of_bash(operands)
    {
        return with_all_options(shell, operands, utility);
    }
    let (accepted, listed_as): (_, &[u8]) = match utility {
        Utility::Export => (letters::EXPORT.basic, b"export "),
        // Any variable can hold an array, so bash's `-a` has nothing to add.
        Utility::ReadOnly => (letters::READONLY.known_to(shell), b"readonly "),
        Utility::Local | Utility::Declare => (letters::LOCAL.basic, b""),
    };
    let (removes, attribute) = (shell.take_flags(&mut operands, accepted)?.has(b'n'), utility.implied());
    if operands.is_empty() {
        list_variables(shell, listed_as, &|_, variable| variable.is(attribute));
    }
    for operand in operands {
        if utility == Utility::Local && operand == b"-" {
            shell.context.save_options();
            continue;
        }
        let (name, update, value) = match split_once(operand, b'=') {
            ([name @ .., b'+'], value @ Some(_)) => (name, Update::Append, value),
            (name, value) => (name, Update::Replace, value),
        };
        let reference = shell.valid_reference(name)?;
        if utility == Utility::Local {
            shell.make_local(reference.symbol)?;
        }
        if let Some(value) = value {
            shell.assign(reference.symbol, reference.index(), update, value)?;
        }
        if removes {
            shell.variables.remove_attributes(reference.symbol, attribute);
        } else {
            shell.variables.add_attributes(reference.symbol, attribute);
        }
    }
    Ok(Status::SUCCESS)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Functions {
    Names,
    Bodies,
}

/// What the options of `declare` ask for.
struct Task {
    declaration: Declaration,
    prints: bool,
    functions: Option<Functions>,
}

impl Task {
    fn take(shell: &mut Shell, operands: &mut Operands, utility: Utility) -> Flow<Self> {
        let implied = utility.implied();
        let is_general = implied == Attributes::NONE;
        let scope = if is_general && shell.calls.depth() > 0 { Scope::Local } else { Scope::Visible };
        let mut declaration = Declaration {
            added: implied,
            removed: Attributes::NONE,
            shape: None,
            scope,
            takes_elements: is_general,
            inherits: false,
            removes_shape: false,
        };
        let (mut prints, mut functions) = (false, None);
        while let [[sign @ (b'-' | b'+'), letters @ ..], rest @ ..] = *operands
            && !matches!((sign, letters), (_, []) | (b'-', [b'-']))
        {
            *operands = rest;
            for &letter in letters {
                match (letter, Attributes::with_letter(letter)) {
                    _ if !is_general
                        && position(letters::EXPORT.all.as_bytes(), letter).is_none()
                        && shell.follows(Rule::DeclarationsAreDeclare) =>
                    {
                        return Err(shell.refuse_option(*sign, letter));
                    }
                    (b'n', _) if !is_general => {
                        (declaration.added, declaration.removed) =
                            (Attributes::NONE, implied.among(Attributes::EXPORTED))
                    }
                    (b'a' | b'A', _) if *sign == b'+' => declaration.removes_shape = true,
                    (b'I', _) => declaration.inherits = true,
                    (b'a', _) => declaration.shape = declaration.shape.or(Some(Shape::Indexed)),
                    (b'A', _) => declaration.shape = Some(Shape::Associative),
                    (b'f', _) => functions = functions.or(Some(Functions::Bodies)),
                    (b'F', _) => functions = Some(Functions::Names),
                    (b'g', _) => declaration.scope = Scope::Global,
                    (b'p', _) => prints = true,
                    (_, None) => return Err(shell.refuse_option(*sign, letter)),
                    (_, Some(attribute)) if *sign == b'+' => {
                        declaration.removed = declaration.removed.and(attribute)
                    }
                    (_, Some(attribute)) => declaration.added = declaration.added.and(attribute),
                }
            }
        }
        take_double_dash(operands);
        // Attributes of case cancel each other.
        if declaration.added.among(Attributes::CASES).are_several() {
            (declaration.added, declaration.removed) =
                (declaration.added.except(Attributes::CASES), declaration.removed.and(Attributes::CASES));
        }
        Ok(Self { declaration, prints, functions })
    }
}

fn with_all_options(shell: &mut Shell, mut operands: Operands, utility: Utility) -> Flow<Status> {
    let Task { declaration, prints, functions } = Task::take(shell, &mut operands, utility)?;
    if let Some(functions) = functions {
        return declare_functions(shell, operands, functions, &declaration, prints, utility);
    }
    if operands.is_empty() {
        if utility.implied() != Attributes::NONE && shell.is_on(Opt::POSIX) {
            let listed_as: &[u8] = if utility == Utility::Export { b"export " } else { b"readonly " };
            list_variables(shell, listed_as, &|_, variable| variable.is(utility.implied()));
        } else {
            show_variables(shell, &declaration, prints, utility == Utility::Local);
        }
    }
    let mut status = Status::SUCCESS;
    for operand in operands {
        let result = if prints && utility.implied() == Attributes::NONE {
            show_variable(shell, operand)
        } else if operand == b"-" && declaration.scope == Scope::Local {
            shell.context.save_options();
            Ok(())
        } else {
            trace_export(shell, operand, utility).and_then(|()| shell.declare_one(&declaration, operand))
        };
        if let Err(unwind) = result {
            status = shell.go_on_after(unwind)?;
        }
    }
    Ok(status)
}

/// Lists those that have the declaration's shape and any of its attributes.
fn show_variables(shell: &mut Shell, declaration: &Declaration, prints: bool, only_locals: bool) {
    let is_filtered = declaration.added != Attributes::NONE || declaration.shape.is_some() || only_locals;
    let own = Binding::local(shell.calls.depth());
    print_variables(
        shell,
        if is_filtered || prints { Quotes::Double } else { Quotes::Single },
        &|variable| {
            variable.is_declared()
                && (!only_locals || variable.binding() == own)
                && (declaration.added == Attributes::NONE || variable.is(declaration.added))
                && (declaration.shape.is_none() || variable.shape() == declaration.shape)
        },
    );
    if !is_filtered && !prints {
        list_functions(shell);
    }
}

fn show_variable(shell: &mut Shell, name: &[u8]) -> Flow {
    let symbol = shell.variables.intern(name);
    shell.refresh(symbol);
    let variable = shell.variables.get(symbol);
    if !variable.is_declared() && !variable.is(Attributes::COMPUTED) {
        shell.flush()?;
        return Err(shell.fail(name, "not found"));
    }
    print_variable(shell, symbol, Quotes::Double);
    Ok(())
}

/// bash traces the assignments of `export` and `readonly` once more.
fn trace_export(shell: &mut Shell, operand: &[u8], utility: Utility) -> Flow {
    match split_once(operand, b'=') {
        (name, Some(value))
            if shell.is_on(Opt::XTRACE)
                && utility.implied() != Attributes::NONE
                && !literal::is_literal(value) =>
        {
            shell.trace_pair(&operand[..=name.len()], value)
        }
        _ => Ok(()),
    }
}

/// What `set` prints after the variables.
pub(super) fn list_functions(shell: &mut Shell) {
    for name in &function_names(shell, b"") {
        let symbol = shell.variables.intern(name);
        print_function(shell, symbol);
    }
}

/// `declare -f` and `declare -F`, which change attributes if there are both those and names.
fn declare_functions(
    shell: &mut Shell,
    names: Operands,
    functions: Functions,
    declaration: &Declaration,
    prints: bool,
    utility: Utility,
) -> Flow<Status> {
    if names.is_empty() {
        for name in &function_names(shell, b"") {
            let symbol = shell.variables.intern(name);
            if declaration.added == Attributes::NONE
                || shell.commands.attributes(symbol).has_any(declaration.added)
            {
                show_function(shell, symbol, functions, true);
            }
        }
    } else if declaration.shape.is_some() && utility.implied() == Attributes::NONE
        || declaration.added.has_any(Attributes::INTEGER.and(Attributes::REFERENCE))
    {
        return Err(shell.fail_with("-f excludes -aAin"));
    }
    let (changes, mut status) =
        (declaration.added.and(declaration.removed) != Attributes::NONE, Status::SUCCESS);
    for name in names {
        let symbol = shell.variables.intern(name);
        if !shell.commands.has_function(symbol) {
            let is_reported = changes || prints || position(name, b'=').is_some();
            status = if is_reported { shell.warn(name, "not a function") } else { Status::FAILURE };
        } else if utility == Utility::Export
            && declaration.added.has_any(Attributes::EXPORTED)
            && name.iter().any(|byte| matches!(byte, b'/' | b'='))
        {
            status = shell.warn(name, "cannot export");
        } else if shell.commands.attributes(symbol).among(declaration.removed).has_any(Attributes::READ_ONLY)
        {
            status = shell.warn(name, "readonly function");
        } else if changes {
            let process = shell.process()?;
            shell.set_function_attributes(
                process,
                symbol,
                shell.commands.attributes(symbol).and(declaration.added).except(declaration.removed),
            );
        } else {
            show_function(shell, symbol, functions, prints);
        }
    }
    Ok(status)
}

/// `as_commands` adds what it takes to declare it again.
fn show_function(shell: &mut Shell, symbol: Symbol, functions: Functions, as_commands: bool) {
    let (attributes, mut line) = (shell.commands.attributes(symbol), Bytes::new());
    if functions == Functions::Bodies {
        print_function(shell, symbol);
        if !as_commands || attributes == Attributes::NONE {
            return;
        }
    }
    if as_commands {
        line.append(b"declare -f");
        for (letter, _) in
            Attributes::LETTERS.into_iter().filter(|&(_, attribute)| attributes.has_any(attribute))
        {
            line.push(letter);
        }
        line.push(b' ');
    }
    line.append(shell.variables.names().text(symbol));
    if !as_commands
        && shell.is_on(Opt::EXTDEBUG)
        && let Some(definition) = shell.commands.function(symbol)
    {
        line.push(b' ');
        push_decimal(&mut line, definition.line().0.into());
        line.push(b' ');
        line.append(definition.origin());
    }
    shell.out.print_line(&line);
}
